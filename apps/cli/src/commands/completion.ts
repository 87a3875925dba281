import { inputError, kebabCase, type OperationSummary } from '@stripline/daemon/control';
import type { Command } from 'commander';
import { COMPLETION_SCRIPTS } from '../printing/completion-scripts.ts';
import { type CommonOptions, printResult } from '../printing/output.ts';
import { scopeOf, withService } from '../calling/with-service.ts';

type Choices = () => Promise<readonly string[]>;

const profiles: Choices = async () => (await import('@stripline/hdl')).profileNames();

/** Each is asked of the code that owns it, and only when it is wanted. */
const CHOICES: Readonly<Record<string, Choices | undefined>> = {
  '--backend': async () => {
    const { builtInRegistry, POLICIES } = await import('@stripline/daemon');
    return [...POLICIES, ...builtInRegistry().backends.map(({ name }) => name)];
  },
  '--engines': async () => {
    const { engines } = (await import('@stripline/daemon')).builtInRegistry();
    return engines.map(({ name }) => name);
  },
  '--tier': async () => (await import('@stripline/daemon')).TIERS,
  '--state': async () => (await import('@stripline/daemon')).STATES,
  '--template': async () => (await import('@stripline/authoring/scaffold')).TEMPLATE_NAMES,
  '--profile': profiles,
};
const TAKE_AN_OP = ['run', 'explain', 'batch', 'plan', 'explore', 'generate'];

/** The command that the words lead to, and those that are left. */
function descend(command: Command, words: readonly string[]): [Command, readonly string[]] {
  const child = command.commands.find((each) => each.name() === words[0]);
  return child ? descend(child, words.slice(1)) : [command, words];
}

async function listOps(): Promise<readonly OperationSummary[]> {
  return withService(async (service) => (await service.list(scopeOf({}))).ops);
}

/** Each flag of an op, with the values that it may take if they are few. */
function flagsOf({ params, formatOptions, outputs }: OperationSummary): Map<string, string[]> {
  const schemas = Object.entries({ ...formatOptions.properties, ...params.properties });
  return new Map([
    ...outputs.slice(1).map(({ name }): [string, string[]] => [`--${kebabCase(name)}`, []]),
    ...schemas.map(([name, schema]): [string, string[]] => [
      `--${kebabCase(name)}`,
      schema.enum?.map(String) ?? [],
    ]),
  ]);
}

async function candidatesAfter(
  program: Command,
  before: readonly string[],
  wantsFlag: boolean,
): Promise<readonly string[]> {
  const [command, rest] = descend(program, before);
  if (command.commands.length > 0 && !wantsFlag) return command.commands.map((each) => each.name());
  const ops = TAKE_AN_OP.includes(command.name()) ? await listOps() : [];
  if (rest.length === 0 && !wantsFlag) return ops.map(({ name }) => name);
  const op = ops.find(({ name }) => name === rest[0]);
  const flags = op ? flagsOf(op) : new Map<string, string[]>();
  const own = command.createHelp().visibleOptions(command);
  if (wantsFlag) return [...own.flatMap(({ long }) => long ?? []), ...flags.keys()];
  const flag = rest.at(-1) ?? '';
  if (flag === '--board') return command.parent?.name() === 'hdl' ? profiles() : ['sim', 'none'];
  return flags.get(flag) ?? CHOICES[flag]?.() ?? [];
}

/** What the last word may become. Nothing means a file. */
export async function suggestions(program: Command, words: readonly string[]): Promise<string[]> {
  const begun = words.at(-1) ?? '';
  const candidates = await candidatesAfter(program, words.slice(0, -1), begun.startsWith('-'));
  return [...new Set(candidates)].filter((each) => each.startsWith(begun));
}

export async function completion(program: Command, command: Command): Promise<void> {
  const options = command.opts<CommonOptions & { suggest?: boolean }>();
  if (options.suggest) {
    const words = await suggestions(program, command.args);
    if (words.length === 0) process.exitCode = 1;
    return printResult(options, { words }, () => words);
  }
  const [shell = ''] = command.args;
  if (!Object.hasOwn(COMPLETION_SCRIPTS, shell)) {
    const hint = `Name one of ${Object.keys(COMPLETION_SCRIPTS).join(', ')}.`;
    const message = shell
      ? `There is no completion for the shell "${shell}".`
      : "completion needs a shell's name.";
    throw inputError('bad-usage', message, hint);
  }
  const script = COMPLETION_SCRIPTS[shell];
  printResult(options, { script }, () => [script]);
}
