import { relative } from 'node:path';
import { createPlugin } from '@stripline/authoring/scaffold';
import {
  addPlugin,
  listPlugins,
  type PluginListing,
  pluginToCheck,
  removePlugin,
  runPluginTests,
} from '@stripline/daemon';
import { failure } from '@stripline/daemon/control';
import {
  type CommonOptions,
  printFailure,
  printResult,
  printWarnings,
  showProgress,
  table,
} from '../printing/output.ts';
import { scopeOf } from '../calling/with-service.ts';

export async function create(
  name: string,
  options: CommonOptions & { template: string; output?: string },
): Promise<void> {
  const made = await createPlugin(name, options);
  const folder = relative('.', made.folder) || '.';
  printResult(options, made, () => [
    `Wrote ${folder}. Edit what is in src/ there, and try:`,
    `  stripline plugin test ${folder}`,
    `  stripline ${made.example} --plugin ${folder}`,
  ]);
}

function listingLines({ plugins, skipped }: PluginListing): string[] {
  return table([
    ...plugins.map(({ name, state, origin, path, error }) => [
      name,
      state,
      origin,
      [path, error].filter(Boolean).join(': '),
    ]),
    ...skipped.map(({ name, path, reason }) => [
      name,
      'skipped',
      '',
      [path, reason].filter(Boolean).join(': '),
    ]),
  ]);
}

export async function list(options: CommonOptions): Promise<void> {
  const listing = await listPlugins(scopeOf(options));
  printWarnings([...new Set(listing.plugins.flatMap(({ warnings }) => warnings))]);
  printResult(options, listing, () => listingLines(listing));
}

export async function add(name: string, options: CommonOptions): Promise<void> {
  const added = await addPlugin(name, scopeOf(options));
  printWarnings(added.warnings);
  printResult(options, added, () => [`Added ${added.name}. Every command now loads it.`]);
}

export async function remove(name: string, options: CommonOptions): Promise<void> {
  const removed = await removePlugin(name, scopeOf(options));
  printResult(options, removed, () => [`Removed ${removed.name}. Its files stay.`]);
}

export async function check(
  name: string,
  options: CommonOptions & { seed: number },
): Promise<void> {
  const { checkConformance } = await import('@stripline/authoring');
  const { plugin, others, folder } = await pluginToCheck(name, scopeOf(options));
  const show = showProgress();
  let trying = 'the plugin';
  const onExit = (): void =>
    printFailure(
      failure(
        'plugin-nonconforming',
        `The process ended during ${trying}.`,
        'Throw an error instead.',
      ),
      Boolean(options.json),
    );
  process.once('exit', onExit);
  const findings = await checkConformance(plugin, {
    others,
    folder,
    seed: options.seed,
    onStart(subject) {
      trying = `the ${subject.kind} ${subject.name}`;
      show?.({ label: `Trying ${trying}`, done: 0 });
    },
  }).finally(() => process.off('exit', onExit));
  const passed = findings.every(({ state }) => state !== 'failed');
  printResult(options, { plugin: plugin.name, passed, findings }, () => [
    `${plugin.name} ${passed ? 'has no fault that the kit can find' : 'fails'}.`,
    ...table(findings.map((each) => [`${each.kind} ${each.name}`, each.state, each.detail])),
  ]);
  if (!passed) process.exitCode = 1;
}

export async function test(folder: string, options: CommonOptions): Promise<void> {
  const files = await runPluginTests(folder);
  const passed = files.every((each) => each.passed);
  printResult(options, { passed, files }, () =>
    table(files.map((each) => [each.file, each.passed ? 'passed' : 'failed'])),
  );
  if (!passed) process.exitCode = 1;
}
