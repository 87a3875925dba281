import { setImmediate } from 'node:timers/promises';
import type { PlacementOptions } from '@stripline/core/sdk';
import type { ProgramSource } from '@stripline/core/vector';
import { compileModule } from '@stripline/core/wasm';
import { VECTOR_BYTES } from '../targets/c-helpers.ts';
import { printC } from '../targets/c.ts';
import { buildLibrary, findToolchain, type Toolchain } from '../targets/toolchain.ts';
import { encodeWasm } from '../targets/wasm.ts';
import type { Arena } from './arena.ts';
import type { Binary } from './binary.ts';

/** About what a C compiler takes. Once wasm has used as much, native code is worth making. */
const BREAK_EVEN_MS = 200;

let lastId = 0;

export function compileWasm(build: ProgramSource): Binary {
  return {
    id: ++lastId,
    tier: 'wasm',
    vectorBytes: 16,
    module: compileModule(encodeWasm(build(16))),
  };
}

export async function compileNative(build: ProgramSource, toolchain: Toolchain): Promise<Binary> {
  const vectorBytes = VECTOR_BYTES[toolchain.instructionSet];
  const program = build(vectorBytes);
  const path = await buildLibrary(toolchain, printC(program, toolchain.instructionSet));
  const parameters = program.functions[program.functions.length - 1].parameters.map(
    ({ type }) => type,
  );
  return { id: ++lastId, tier: 'native', vectorBytes, path, parameters };
}

/** One program's code. It starts on wasm, and moves to native code once that would repay itself. */
export class TieredCode {
  /** The time that this code has run for. */
  spentMs = 0;
  readonly #build: ProgramSource;
  readonly #arena: Arena;
  #wasm: Binary | undefined;
  #native: Binary | undefined;
  #compiling: Promise<Binary> | undefined;
  #nativeFailed = false;

  constructor(build: ProgramSource, arena: Arena) {
    this.#build = build;
    this.#arena = arena;
  }

  async binaryFor(tier: PlacementOptions['tier'] = 'auto'): Promise<Binary> {
    if (tier === 'native') return this.#native ?? this.#startNative();
    if (tier === 'auto' && !this.#native && !this.#nativeFailed && this.spentMs > BREAK_EVEN_MS) {
      this.#startNative().catch(() => (this.#nativeFailed = true));
      // A loop of awaits never reaches the event loop, and would never hear from the compiler.
      await setImmediate();
    }
    if (tier === 'auto' && this.#native) return this.#native;
    return (this.#wasm ??= compileWasm(this.#build));
  }

  #startNative(): Promise<Binary> {
    this.#compiling ??= findToolchain().then(async (toolchain) => {
      const binary = await compileNative(this.#build, toolchain);
      this.#arena.link(binary);
      return (this.#native = binary);
    });
    return this.#compiling;
  }
}
