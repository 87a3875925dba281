// Scratch memory that starts on a cache line. No ordinary array promises that, and gates run far
// slower when every vector straddles two.

import { createMemory, type WasmMemory } from '@stripline/core/wasm';

/** Larger scratch is rare, and not worth keeping. Only the pages that are used take memory. */
const MOST_KEPT_BYTES = 1 << 24;

/** There are as many as there have been blocks running at once. */
const idle: WasmMemory[] = [];

/** Lends `work` some clear words. */
export async function withScratch<Result>(
  words: number,
  work: (scratch: Uint32Array) => Promise<Result>,
): Promise<Result> {
  if (4 * words > MOST_KEPT_BYTES) return work(new Uint32Array(words));
  const memory = idle.pop() ?? createMemory(MOST_KEPT_BYTES, 'private');
  try {
    return await work(new Uint32Array(memory.buffer, 0, words).fill(0));
  } finally {
    idle.push(memory);
  }
}
