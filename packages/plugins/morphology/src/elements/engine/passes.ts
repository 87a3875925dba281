// Turns the factors of an element into scans that the engine can do.

import type { Offset } from '@stripline/core/passes';
import { controlWord, groupBy, packFields, times } from '@stripline/core/sdk';
import { MORPHOLOGY_TABLE, type Shape, STAGE_FIELDS } from './registers.ts';
import { type Reach, ROWS, type View } from './view.ts';

const { registers } = MORPHOLOGY_TABLE;

/** The origin, and steps back along the scan. */
export type Factor = readonly Offset[];

export interface Pass {
  readonly how: string;
  readonly view: View;
  readonly isChained: boolean;
  /** In the view, and in the image. */
  readonly reach: Reach;
  readonly reachInImage: Reach;
  readonly longestRow: number;
  readonly words: readonly number[];
}

/** In the order of a stage's `steps`. */
const DIRECTIONS = [
  { dx: -1, dy: 0, name: 'rows', view: ROWS },
  { dx: -1, dy: -1, name: 'diagonals', view: { isTransposed: true, shear: 1 } },
  { dx: 0, dy: -1, name: 'columns', view: { isTransposed: true, shear: 0 } },
  { dx: 1, dy: -1, name: 'diagonals', view: { isTransposed: true, shear: -1 } },
] as const;

/** No row need be longer, and a shorter one costs less to send again. */
const LONGEST_LINE = 8192;
const STEPS_PER_STAGE = 3;
const RUNNING_LATENCY = 5;

function directionOf(offset: Offset): number {
  return DIRECTIONS.findIndex(({ dx, dy }) => dx === offset.dx && dy === offset.dy);
}

function stagesOf(factor: Factor): number[] {
  const bitsOf = (offsets: Factor): number =>
    offsets.map(directionOf).reduce((bits, at) => (at < 0 ? bits : bits | (1 << at)), 0);
  const doubled = factor.filter(({ dx, dy }) => dx === -2 || dy === -2);
  const first = packFields(STAGE_FIELDS, { steps: bitsOf(factor), defers: doubled.length });
  const steps = bitsOf(doubled.map(({ dx, dy }) => ({ dx: dx / 2, dy: dy / 2 })));
  return doubled.length > 0 ? [first, packFields(STAGE_FIELDS, { steps, defers: 0 })] : [first];
}

function reachOf(factors: readonly Factor[]): Reach {
  const total = (length: (offset: Offset) => number): number =>
    factors.reduce((sum, factor) => sum + Math.max(...factor.map(length)), 0);
  return { left: total(({ dx }) => -dx), right: total(({ dx }) => dx), up: total(({ dy }) => -dy) };
}

function chainPass(factors: readonly Factor[], shape: Shape): Pass {
  const stages = factors.flatMap(stagesOf);
  return {
    how: `${stages.length} convex stages in one scan`,
    view: ROWS,
    isChained: true,
    reach: reachOf(factors),
    reachInImage: reachOf(factors),
    longestRow: 2 ** shape.lineBits,
    words: [
      ...times(shape.stages, (at) => controlWord(registers.stages + at, stages[at] ?? 0)),
      controlWord(registers.latency, STEPS_PER_STAGE * shape.stages),
    ],
  };
}

function linePass(factor: Factor, repeats: number): Pass {
  const { name, view } = DIRECTIONS[directionOf(factor[1])];
  return {
    how: `a running maximum of ${repeats + 1} along ${name}`,
    view,
    isChained: false,
    reach: { left: repeats, right: 0, up: 0 },
    reachInImage: reachOf(times(repeats, () => factor)),
    longestRow: LONGEST_LINE,
    words: [
      controlWord(registers.lastInBlock, repeats),
      controlWord(registers.latency, repeats + 1 + RUNNING_LATENCY),
    ],
  };
}

function linePasses(factor: Factor, repeats: number, shape: Shape): Pass[] {
  const most = 2 ** shape.lengthBits - 1;
  return times(Math.ceil(repeats / most), (done) =>
    linePass(factor, Math.min(most, repeats - done * most)),
  );
}

function chainPasses(factors: readonly Factor[], shape: Shape): Pass[] {
  const scans: Factor[][] = [];
  for (const factor of factors) {
    const last = scans.at(-1);
    if (last && [...last, factor].flatMap(stagesOf).length <= shape.stages) last.push(factor);
    else scans.push([factor]);
  }
  return scans.map((scan) => chainPass(scan, shape));
}

/** One scan if the chain is long enough. Otherwise a step that repeats often becomes a line. */
export function planPasses(factors: readonly Factor[], shape: Shape): Pass[] {
  if (factors.flatMap(stagesOf).length <= shape.stages) return [chainPass(factors, shape)];
  const lines = [...groupBy(factors, (factor) => factor)].filter(
    ([factor, { length }]) => factor.length === 2 && 2 * length > shape.stages,
  );
  const others = factors.filter((factor) => !lines.some(([step]) => step === factor));
  return [
    ...lines.flatMap(([factor, { length }]) => linePasses(factor, length, shape)),
    ...chainPasses(others, shape),
  ];
}
