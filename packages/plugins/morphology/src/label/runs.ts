// A mask as runs of foreground, found 32 pixels at a time.

import type { Mask } from '../foreground.ts';
import { IntList } from '../int-list.ts';

export interface Runs {
  /** Run i covers the columns from `edges[2i]` up to, and not including, `edges[2i + 1]`. */
  readonly edges: Int32Array;
  /** The first run of each row, and then the number of runs. */
  readonly rowStarts: Int32Array;
}

/** A bit for each of a word's four bytes, set where it is not 0. */
function nibbleOf(word: number): number {
  const topBits = (((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) & 0x80808080;
  return Math.imul(topBits, 0x00204081) >>> 28;
}

/** The 16 pixels from word `at`, as bits. */
function bitsOf(words: Int32Array, at: number): number {
  const low = nibbleOf(words[at]) | (nibbleOf(words[at + 1]) << 4);
  const high = nibbleOf(words[at + 2]) | (nibbleOf(words[at + 3]) << 4);
  return low | (high << 8);
}

/** Appends each column where a row changes between background and foreground. */
function appendEdges(words: Int32Array, edges: IntList): void {
  edges.reserve(4 * words.length);
  const { items } = edges;
  let count = edges.length;
  let before = 0;
  for (let at = 0; at < words.length; at += 8) {
    const bits = bitsOf(words, at) | (bitsOf(words, at + 4) << 16);
    let changes = bits ^ ((bits << 1) | before);
    before = bits >>> 31;
    while (changes !== 0) {
      const rest = changes & (changes - 1);
      items[count++] = 4 * at + 31 - Math.clz32(changes ^ rest);
      changes = rest;
    }
  }
  edges.length = count;
}

export function findRuns({ width, height, data }: Mask): Runs {
  // An aligned copy of the row, with background after it to end the last run.
  const row = new Uint8Array(32 * Math.ceil((width + 1) / 32));
  const words = new Int32Array(row.buffer);
  const edges = new IntList();
  const rowStarts = new Int32Array(height + 1);
  for (let y = 0; y < height; y++) {
    row.set(data.subarray(y * width, (y + 1) * width));
    appendEdges(words, edges);
    rowStarts[y + 1] = edges.length >> 1;
  }
  return { edges: edges.items, rowStarts };
}
