// How many copies of a window unit are worth building, by the three bounds of Yu and Leeser,
// "Optimizing Data Intensive Window-based Image Processing on Reconfigurable Hardware Boards".

import { sumOf } from '@stripline/core/sdk';

export interface WindowProblem {
  /** The window's rows and columns, and the image's. */
  readonly window: { readonly rows: number; readonly columns: number };
  readonly width: number;
  readonly height: number;
  readonly inputBits: number;
  readonly outputBits: number;
  /** The bits that each port moves in a clock. */
  readonly ports: readonly number[];
  readonly bufferBits: number;
}

export interface Block {
  readonly rows: number;
  readonly columns: number;
  /** The pixels that are loaded for each window. */
  readonly freshPixels: number;
  readonly copies: number;
}

/** A fifth of the chip is kept for routing, and each unit needs a fifth more for its control. */
export function areaBound(total: number, interfaceArea: number, unit: number): number {
  return Math.max(0, Math.floor((0.8 * total - interfaceArea) / (unit + Math.ceil(unit / 5))));
}

/** Windows a clock, with each port given to input or to output, whichever is best. */
function windowsPerClock(
  { ports, inputBits, outputBits }: WindowProblem,
  freshPixels: number,
): number {
  const all = sumOf(ports);
  const shares = ports.reduce((sums, bits) => [...sums, ...sums.map((sum) => sum + bits)], [0]);
  return Math.max(
    ...shares.map((bits) => Math.min(bits / (freshPixels * inputBits), (all - bits) / outputBits)),
  );
}

export function bandwidthBound(problem: WindowProblem, freshPixels: number): number {
  return Math.floor(windowsPerClock(problem, freshPixels));
}

export function lineBufferBits({ window: { rows }, width, inputBits }: WindowProblem): number {
  return ((rows - 1) * width + rows) * inputBits;
}

/** Of two alternating blocks that fit, the shortest that feeds the most copies. */
export function bestBlock(problem: WindowProblem): Block | undefined {
  const { window, height, inputBits, bufferBits } = problem;
  let best: Block | undefined;
  for (let rows = window.rows; rows <= height; rows++) {
    const columns = Math.floor(bufferBits / (2 * rows * inputBits));
    if (columns < window.columns) break;
    const freshPixels = rows / (rows - window.rows + 1);
    const copies = bandwidthBound(problem, freshPixels);
    if (!best || copies > best.copies) best = { rows, columns, freshPixels, copies };
  }
  return best;
}

/** The copies that the memory on the chip can feed. */
export function memoryBound(problem: WindowProblem): number {
  if (lineBufferBits(problem) <= problem.bufferBits) return bandwidthBound(problem, 1);
  return bestBlock(problem)?.copies ?? bandwidthBound(problem, problem.window.rows);
}

/** The least of the bounds, and the first of them that is so low. One copy is always built. */
export function leastOf<Name extends string>(
  bounds: Readonly<Partial<Record<Name, number>>>,
): { bound: Name; copies: number } {
  const entries = Object.entries(bounds).filter(
    (entry): entry is [Name, number] => entry[1] !== undefined,
  );
  const [bound, copies] = entries.reduce((least, entry) => (entry[1] < least[1] ? entry : least));
  return { bound, copies: Math.max(1, copies) };
}
