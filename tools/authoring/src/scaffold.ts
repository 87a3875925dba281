// Writes a new plugin's package from a template. The templates are working plugins named
// "my-sample", so that they can be read, linted and tested as they are.

import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inputError, systemCodeOf } from '@stripline/core/errors';
import { writeError } from '@stripline/core/files';

const TEMPLATE_FOLDER = fileURLToPath(new URL('../assets/templates', import.meta.url));
const PREFIX = 'stripline-plugin-';
const KEBAB_CASE = /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/;

/** `example` is a command that uses the new plugin. */
const TEMPLATES: Readonly<Record<string, { about: string; example: string }>> = {
  pipeline: {
    about: 'Its pipeline runs on the CPU and on a board, with the same bytes.',
    example: 'run my-sample in.png -o out.png --margin 12',
  },
  operation: {
    about: 'Its operation is plain TypeScript, and gives figures beside its image.',
    example: 'run my-sample in.png -o out.png --level 200',
  },
  format: {
    about: 'With it, every op reads and writes one more format of image.',
    example: 'run copy in.png -o out.my-sample',
  },
  backend: {
    about: 'Its back end is one more place for graphs to run.',
    example: 'run threshold in.png -o out.png --backend my-sample',
  },
  engine: {
    about: [
      'Its engine is Verilog, which runs on the virtual board. For a real one, use',
      '`stripline hdl build --board icebreaker --engines my-sample -o overlay --plugin .`',
    ].join('\n'),
    example: 'run my-sample in.png -o sums.npy --backend board --board sim',
  },
};

export const TEMPLATE_NAMES = Object.keys(TEMPLATES);

export interface NewPlugin {
  readonly name: string;
  /** Absolute. */
  readonly folder: string;
  readonly files: readonly string[];
  /** What follows `stripline` in a command that uses it. */
  readonly example: string;
}

function manifestOf(name: string, folders: readonly string[]): object {
  return {
    name: PREFIX + name,
    version: '0.1.0',
    description: 'A plugin for Stripline',
    keywords: ['stripline-plugin'],
    type: 'module',
    stripline: { plugin: './src/index.ts' },
    files: folders.filter((each) => each !== 'test'),
    scripts: { test: 'stripline plugin test' },
    // Optional, so that npm does not fetch another Stripline than the user's own.
    peerDependencies: { stripline: '*' },
    peerDependenciesMeta: { stripline: { optional: true } },
  };
}

async function filesOf(template: string): Promise<[name: string, text: string][]> {
  const root = join(TEMPLATE_FOLDER, template);
  const files: [string, string][] = [];
  for (const name of (await readdir(root, { recursive: true })).toSorted()) {
    const path = join(root, name);
    if ((await stat(path)).isFile()) files.push([name, await readFile(path, 'utf8')]);
  }
  return files;
}

function checkRequest(name: string, template: string): void {
  if (!KEBAB_CASE.test(name)) {
    const message = `${JSON.stringify(name)} cannot be a plugin's name.`;
    throw inputError(
      'bad-name',
      message,
      'Use small letters, digits and dashes, as in acme-edges.',
    );
  }
  if (Object.hasOwn(TEMPLATES, template)) return;
  const hint = `Choose from ${TEMPLATE_NAMES.join(', ')}.`;
  throw inputError('bad-option', `--template ${template} is not a template.`, hint);
}

async function writeInto(
  folder: string,
  files: readonly (readonly [string, string])[],
): Promise<void> {
  const entries = await readdir(folder).catch((error: unknown) =>
    systemCodeOf(error) === 'ENOENT' ? [] : Promise.reject(writeError(folder, error)),
  );
  if (entries.some((entry) => entry !== '.git')) {
    throw inputError('folder-taken', `${folder} is not empty.`, 'Name a new folder with -o.');
  }
  try {
    for (const [name, text] of files) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await writeFile(join(folder, name), text, { flag: 'wx' });
    }
  } catch (error) {
    throw writeError(folder, error);
  }
}

export async function createPlugin(
  given: string,
  { template, output }: { template: string; output?: string },
): Promise<NewPlugin> {
  const name = given.startsWith(PREFIX) ? given.slice(PREFIX.length) : given;
  checkRequest(name, template);
  const { about, example } = TEMPLATES[template];
  const rename = (text: string): string =>
    text
      .replace('{{about}}', about)
      .replace('{{example}}', example)
      .replaceAll(/my([-_])sample/g, (_, joint: string) => name.replaceAll('-', joint));
  const own = await filesOf(template);
  const folders = [...new Set(own.map(([path]) => path.split(sep)[0]))];
  const files = [
    ['package.json', `${JSON.stringify(manifestOf(name, folders), null, 2)}\n`] as const,
    ...[...(await filesOf('common')), ...own].map(
      ([path, text]) => [rename(path), rename(text)] as const,
    ),
  ];
  const folder = output ?? PREFIX + name;
  await writeInto(folder, files);
  return {
    name,
    folder: resolve(folder),
    files: files.map(([path]) => path),
    example: rename(example),
  };
}
