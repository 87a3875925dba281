// What a core and its host agree on. The handshake says all that the host needs to drive the core, so
// a board that has been loaded needs no file beside it.

import { type Engine, type RegisterTable, times } from '@stripline/core/sdk';

/**
 * `rows` is 0 if the height is a port. `cuts` has a bit for each depth at which a phase ends, and
 * `runtime` one for each of the pipeline's parameters, in their order.
 */
const SHAPE_NAMES = [
  'hashHigh',
  'hashLow',
  'width',
  'rows',
  'leastRows',
  'lanes',
  'interval',
  'cuts',
  'runtime',
] as const;

export type CoreShape = Readonly<Record<(typeof SHAPE_NAMES)[number], number>>;

/** Each setting takes two registers, from `settings` up, low half first. Writing `rows` begins a frame. */
export const CORE_TABLE = { registers: { rows: 0, phase: 1, settings: 2 } } satisfies RegisterTable;

/** The most bits in a mask that is a Verilog integer. */
export const MASK_BITS = 31;

export function maskOf(places: readonly number[]): number {
  return places.reduce((mask, place) => mask | (1 << place), 0);
}

export function placesIn(mask: number): number[] {
  return times(MASK_BITS, (place) => place).filter((place) => (mask >> place) & 1);
}

export function hashWords(hash: string): Pick<CoreShape, 'hashHigh' | 'hashLow'> {
  const half = hash.length / 2;
  return {
    hashHigh: Number.parseInt(hash.slice(0, half), 16),
    hashLow: Number.parseInt(hash.slice(half), 16),
  };
}

export function hasHash(shape: CoreShape, hash: string): boolean {
  const { hashHigh, hashLow } = hashWords(hash);
  return shape.hashHigh === hashHigh && shape.hashLow === hashLow;
}

export function parametersFor(shape: Readonly<Record<string, number>>): Engine['parameters'] {
  return Object.fromEntries(SHAPE_NAMES.map((name) => [name, () => shape[name]]));
}

/** Stands for whichever core a board holds. It has no Verilog. */
export const ANY_CORE: Engine = {
  name: 'core',
  summary: 'A generated core',
  module: '',
  sources: [],
  inputBytes: 1,
  outputBytes: 1,
  registers: CORE_TABLE,
  parameters: parametersFor({}),
};
