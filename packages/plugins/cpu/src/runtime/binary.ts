// Compiled code, in a form that any thread can link. This module is loaded by the workers too, so
// it stays light.

import { createRequire } from 'node:module';
import type { VectorBytes } from '@stripline/core/vector';
import { instantiate, type WasmMemory, type WasmModule } from '@stripline/core/wasm';

export type Binary = {
  readonly id: number;
  readonly vectorBytes: VectorBytes;
} & (
  | { readonly tier: 'wasm'; readonly module: WasmModule }
  | { readonly tier: 'native'; readonly path: string; readonly parameters: readonly string[] }
);

export interface Linked {
  /** Pointers are plain numbers: offsets in the arena for wasm, addresses for native code. */
  readonly entry: (...values: number[]) => void;
  /** The pointer to the arena's first byte. It does not move when the arena grows. */
  readonly base: number;
  /** Only native code can reach memory outside the arena. */
  readonly addressOf?: (data: ArrayBufferView) => number;
}

export function link(binary: Binary, memory: WasmMemory): Linked {
  if (binary.tier === 'wasm') return { entry: instantiate(binary.module, memory).entry, base: 0 };
  const koffi = createRequire(import.meta.url)('koffi') as typeof import('koffi');
  const library = koffi.load(binary.path);
  const types = binary.parameters.map((type) => (type === 'int' ? 'int' : 'uintptr_t'));
  const addressOf = library.func('address_of', 'int64_t', ['void *']);
  return {
    entry: library.func('entry', 'void', types),
    base: Number(addressOf(new Uint8Array(memory.buffer, 0, 1))),
    addressOf: (data) => Number(addressOf(data)),
  };
}
