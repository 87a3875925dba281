import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { cachePath, saveWhole, writeWhole } from '@stripline/core/files';
import { messageOf, remember, unavailableError } from '@stripline/core/sdk';
import type { InstructionSet } from './c-helpers.ts';

const DEADLINE_MS = 300_000;
const HINT = 'Install gcc or clang, or name one in the CC variable, or use --tier wasm.';

const FLAGS = [
  ['-O2', '-fwrapv', '-fno-strict-aliasing', '-ffp-contract=off', '-fno-math-errno'],
  ['-shared', '-fPIC', '-w'],
  process.platform === 'linux' ? ['-nostdlib', '-fno-stack-protector'] : [],
].flat();

/** Tuned for some processors, GCC parks row pointers in vector registers, which are scarcer. */
const X86_FLAGS = ['-march=native', '-mtune=generic'];

/** A C compiler, set up for this processor. */
export interface Toolchain {
  readonly command: string;
  readonly flags: readonly string[];
  readonly instructionSet: InstructionSet;
  /** Its predefined macros, which give its version and the processor's features. */
  readonly macros: string;
}

function runCompiler(command: string, args: readonly string[], source: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { timeout: DEADLINE_MS, maxBuffer: 1 << 26 };
    const [program, ...own] = existsSync(command) ? [command] : command.trim().split(/\s+/);
    const child = execFile(
      program,
      [...own, ...args, '-x', 'c', '-'],
      options,
      (error, output, errors) => {
        if (!error) return resolve(output);
        const cause = errors.split('\n').find((line) => line.includes('error')) ?? messageOf(error);
        const message =
          error.code === 'ENOENT' ? 'was not found' : `failed: ${cause.slice(0, 300)}`;
        reject(unavailableError('no-compiler', `The C compiler "${command}" ${message}.`, HINT));
      },
    );
    // A compiler that dies early is reported above.
    child.stdin?.on('error', () => {}).end(source);
  });
}

async function probe(command: string): Promise<Toolchain> {
  const flags = process.arch === 'x64' ? [...FLAGS, ...X86_FLAGS] : FLAGS;
  const macros = await runCompiler(command, [...flags, '-dM', '-E'], '');
  const has = (feature: string): boolean => macros.includes(`#define __${feature}__ `);
  const instructionSet = has('AVX512BW') ? 'avx512' : has('AVX2') ? 'avx2' : 'portable';
  return { command, flags, instructionSet, macros };
}

const toolchains = new Map<string, Promise<Toolchain>>();

export function findToolchain(): Promise<Toolchain> {
  const command = process.env.CC || 'cc';
  return remember(toolchains, command, () => probe(command));
}

async function digestOf(path: string): Promise<string> {
  return createHash('sha256')
    .update(await readFile(path))
    .digest('hex');
}

/** Loading a damaged library would kill the process. */
function isIntact(path: string): Promise<boolean> {
  const digests = Promise.all([digestOf(path), readFile(`${path}.sha256`, 'utf8')]);
  return digests.then(
    ([actual, recorded]) => actual === recorded,
    () => false,
  );
}

/** Compiles C to a shared library in the user's cache, unless it is there. Returns its path. */
export async function buildLibrary(
  { command, flags, macros }: Toolchain,
  source: string,
): Promise<string> {
  const path = cachePath('native', [source, command, macros, ...flags], '.so');
  if (await isIntact(path)) return path;
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  } catch (error) {
    const message = `Native code needs the cache folder: ${messageOf(error)}.`;
    throw unavailableError('no-cache', message, 'Set STRIPLINE_CACHE to a writable folder.');
  }
  await writeWhole(path, (draft) => runCompiler(command, [...flags, '-o', draft], source));
  await saveWhole(`${path}.sha256`, await digestOf(path));
  return path;
}
