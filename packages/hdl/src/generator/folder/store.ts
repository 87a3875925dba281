// A core's folder. The manifest is written last and removed first, so a folder that has one is whole.

import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { readError, saveWhole, writeError } from '@stripline/core/files';
import { decodeText, inputError, parseJson, z } from '@stripline/core/sdk';
import type { Design, SourceFiles } from '../../overlay/verilog-text.ts';
import { CORE_FLAGS } from '../options.ts';
import { type Manifest, MANIFEST_VERSION } from './manifest.ts';

const MANIFEST = 'manifest.json';

/** Only such names reach a tool's command line, or are removed. */
const name = z.string().regex(/^\w+$/);
const file = z.string().regex(/^\w+\.(v|hex)$/);
const whole = z.int().min(0);

const schema = z.object({
  version: z.literal(MANIFEST_VERSION),
  top: name,
  files: z.array(file).min(1),
  testbench: z.array(file),
  engine: z.object({ top: name, file, shape: z.record(z.string(), whole) }).optional(),
  hash: z.string(),
  ii: whole.min(1),
  lanes: whole.min(1),
  latency: whole,
  leastRows: whole,
  ports: z.array(
    z.object({ direction: z.enum(['input', 'output']), name, bits: whole.optional() }),
  ),
  cuts: z.array(whole),
  source: z.object({
    op: z.string(),
    params: z.record(z.string(), z.unknown()),
    plugins: z.array(z.string()),
    folder: z.string(),
  }),
  options: CORE_FLAGS,
});

/** The part of a manifest that is read back. */
export type StoredCore = Pick<Manifest, keyof z.output<typeof schema>>;

function readBytes(path: string): Promise<Buffer> {
  return readFile(path).catch((error: unknown) => Promise.reject(readError(path, error)));
}

async function readText(path: string): Promise<string> {
  return decodeText(await readBytes(path));
}

export async function readManifest(folder: string): Promise<StoredCore> {
  const path = join(folder, MANIFEST);
  const refuse = (message: string): Error =>
    inputError(
      'not-a-core',
      message,
      'Name a folder that "stripline hdl generate" wrote, or generate it again.',
    );
  if (!existsSync(path)) throw refuse(`${folder} has no ${MANIFEST}.`);
  const { data, error } = schema.safeParse(parseJson(path, await readBytes(path), 'not-a-core'));
  if (data) return data;
  const [issue] = error.issues;
  throw refuse(`${[path, issue.path.join('.')].filter(Boolean).join(', ')}: ${issue.message}.`);
}

/** The Verilog as it now stands on the disk. */
export async function readDesign(folder: string, { top, files }: StoredCore): Promise<Design> {
  const texts = await Promise.all(files.map((each) => readText(join(folder, each))));
  return { top, files: Object.fromEntries(files.map((each, at) => [each, texts[at]])) };
}

async function earlierFiles(folder: string): Promise<string[]> {
  const earlier = await readManifest(folder).catch(() => undefined);
  if (!earlier) return [];
  return [
    MANIFEST,
    ...earlier.files,
    ...earlier.testbench,
    ...(earlier.engine ? [earlier.engine.file] : []),
  ];
}

/** Replaces an earlier core. It writes over no other file. */
export async function writeCore(
  folder: string,
  sources: SourceFiles,
  manifest: Manifest,
): Promise<void> {
  const files = { ...sources, [MANIFEST]: `${JSON.stringify(manifest, null, 2)}\n` };
  const earlier = await earlierFiles(folder);
  for (const [each, text] of Object.entries(files)) {
    const path = join(folder, each);
    if (earlier.includes(each) || !existsSync(path) || (await readText(path)) === text) continue;
    const message = `${path} exists, and is not part of a generated core.`;
    throw inputError('output-clash', message, 'Move it, or choose another folder.');
  }
  try {
    for (const each of earlier) await rm(join(folder, each), { force: true });
    for (const [each, text] of Object.entries(files)) await saveWhole(join(folder, each), text);
  } catch (error) {
    throw writeError(folder, error);
  }
}
