// The chamfer sweeps in the vector IR. Sums saturate, which keeps "no zero pixel yet" at FAR.

import { type Processor, times } from '@stripline/core/sdk';
import {
  defineRoutine,
  type FunctionBuilder,
  type Int,
  type Pointer,
  type ProgramSource,
  type Vector,
} from '@stripline/core/vector';
import { type ChamferInput, FAR, referenceDistances } from './reference.ts';

/** Of the widest vector. A row must hold at least one. */
const MOST_LANES = 32;
const SAMPLE_BYTES = 2;

/** Two rows for each sweep, each with a pixel of margin at both ends. */
function scratchFor(width: number): Uint16Array[] {
  return times(4, () => new Uint16Array(width + 2).fill(FAR));
}

interface Sweep {
  /** 1 goes down and to the right, from the mask; -1 goes back, from the distances. */
  readonly step: 1 | -1;
  readonly hasCorners: boolean;
}

/** One row of the images, and the margined copies of it and of the row swept before it. */
interface Rows {
  readonly mask: Pointer;
  readonly distances: Pointer;
  readonly previous: Pointer;
  readonly current: Pointer;
}

/** Carries distances along the lanes of one vector, in steps that double. */
function scanLanes(code: FunctionBuilder, vector: Vector, step: 1 | -1): Vector {
  const lanes = code.laneCount('u16');
  const far = code.splat('u16', FAR);
  let scanned = vector;
  for (let reach = 1; reach < lanes; reach *= 2) {
    const moved =
      step > 0
        ? code.shuffle(far, scanned, (lane) => lanes + lane - reach)
        : code.shuffle(scanned, far, (lane) => lane + reach);
    scanned = code.apply(
      'min',
      scanned,
      code.apply('addSaturate', moved, code.splat('u16', reach)),
    );
  }
  return scanned;
}

/** The distances at column `x`, given the row before and nothing of this row. */
function fromPreviousRow(code: FunctionBuilder, sweep: Sweep, rows: Rows, x: Int): Vector {
  const offset = code.scalar('mul', x, SAMPLE_BYTES);
  const previous = code.advance(rows.previous, offset);
  const nearest = (sweep.hasCorners ? [-1, 0, 1] : [0])
    .map((dx) => code.load('u16', previous, dx * SAMPLE_BYTES))
    .reduce((a, b) => code.apply('min', a, b));
  const reached = code.apply('addSaturate', nearest, code.splat('u16', 1));
  if (sweep.step < 0) {
    return code.apply('min', reached, code.load('u16', code.advance(rows.distances, offset)));
  }
  const pixels = code.load('u16', code.advance(rows.mask, x), 0, 'u8');
  return code.apply('and', reached, code.apply('lessThan', code.splat('u16', 0), pixels));
}

/** Finishes the vector at column `x`. Every lane of `carry` holds the distance just before it. */
function sweepVector(
  code: FunctionBuilder,
  sweep: Sweep,
  rows: Rows,
  x: Int,
  carry: Vector,
): Vector {
  const lanes = code.laneCount('u16');
  const scanned = scanLanes(code, fromPreviousRow(code, sweep, rows, x), sweep.step);
  const ramp = code.lanes('u16', (lane) => (sweep.step > 0 ? lane + 1 : lanes - lane));
  const result = code.apply('min', scanned, code.apply('addSaturate', carry, ramp));
  const offset = code.scalar('mul', x, SAMPLE_BYTES);
  code.store(result, code.advance(rows.distances, offset));
  code.store(result, code.advance(rows.current, offset));
  return code.shuffle(result, result, () => (sweep.step > 0 ? lanes - 1 : 0));
}

function sweepRow(code: FunctionBuilder, sweep: Sweep, rows: Rows, width: Int): void {
  const lanes = code.laneCount('u16');
  const span = code.scalar('sub', width, lanes);
  const columnAfter = (done: Int): Int => (sweep.step > 0 ? done : code.scalar('sub', span, done));
  const carry = code.variable(code.splat('u16', FAR));
  code.for(0, span, lanes, (done) => {
    code.assign(carry, sweepVector(code, sweep, rows, columnAfter(done), carry));
  });
  // The last vector ends at the row's end. It may overlap the one before, to the same effect.
  const x = columnAfter(span);
  const start = code.advance(rows.current, code.scalar('mul', x, SAMPLE_BYTES));
  const before = code.loadInt('u16', start, (sweep.step > 0 ? -1 : lanes) * SAMPLE_BYTES);
  sweepVector(code, sweep, rows, x, code.splat('u16', before));
}

/** Moves the pointers of `rows` from one end of the images to the other, where the next sweep starts. */
function sweepImage(
  code: FunctionBuilder,
  sweep: Sweep,
  rows: Rows,
  width: Int,
  height: Int,
): void {
  code.for(0, height, 1, () => {
    if (sweep.step < 0) moveRows(code, rows, code.scalar('sub', 0, width));
    sweepRow(code, sweep, rows, width);
    if (sweep.step > 0) moveRows(code, rows, width);
    const spare = code.variable(rows.previous);
    code.assign(rows.previous, rows.current);
    code.assign(rows.current, spare);
  });
}

function moveRows(code: FunctionBuilder, { mask, distances }: Rows, pixels: Int): void {
  code.assign(mask, code.advance(mask, pixels));
  code.assign(distances, code.advance(distances, code.scalar('mul', pixels, SAMPLE_BYTES)));
}

/** The entry takes the mask, the distances, the rows of `scratchFor`, the width and the height. */
function chamferProgram(hasCorners: boolean): ProgramSource {
  return defineRoutine((code) => {
    const pointers = times(6, () => code.parameter('pointer'));
    const [width, height] = times(2, () => code.parameter('int'));
    const [mask, distances] = pointers.splice(0, 2).map((each) => code.variable(each));
    for (const step of [1, -1] as const) {
      const [previous, current] = pointers
        .splice(0, 2)
        .map((row) => code.variable(code.advance(row, SAMPLE_BYTES)));
      sweepImage(code, { step, hasCorners }, { mask, distances, previous, current }, width, height);
    }
  });
}

const PROGRAMS = { l1: chamferProgram(false), chessboard: chamferProgram(true) };

export async function distancesOnCpu(
  input: ChamferInput,
  processor: Processor,
): Promise<Uint16Array> {
  const { mask, metric, room } = input;
  if (mask.width < MOST_LANES) return referenceDistances(input);
  await processor.vector(PROGRAMS[metric], {
    inputs: [mask.data],
    outputs: [room, ...scratchFor(mask.width)],
    numbers: [mask.width, mask.height],
  });
  return room;
}
