import type { ProgramSource } from '@stripline/core/vector';
import { inputError, type Processor, remember, times } from '@stripline/core/sdk';
import { FIXED_POINT, TIMESTEP_BITS, wholeRoot } from '../arithmetic.ts';
import { gainOf, type Problem, type Solution, solve, type Solver } from '../course.ts';
import { writeLevels } from '../levels.ts';
import { type Layout, LAYOUT, layoutOf, ROW_ALIGNMENT } from './code.ts';
import { ERROR_LOW_BITS, TOTAL_BYTES } from './rows.ts';
import { BLOCK_ROWS, lastAxisProgram, NARROW_GAINS, rowsProgram } from './smoothing.ts';
import { advanceProgram, ghostsProgram, measureProgram } from './tile-programs.ts';
import { ghostBytes, scratchBytes } from './tile.ts';

/** What a bundle of lines should take of the cache. */
const BUNDLE_BYTES = 2 ** 18;
const SHORTEST_RUN_BYTES = 4 * ROW_ALIGNMENT;
/** Offsets in the vector IR have 32 bits, with their sign. */
const MOST_BLOCK_BYTES = 2 ** 31 - 1;
const UNIT_TIMESTEP = 2 ** TIMESTEP_BITS;

type Programs = Record<'rows' | 'lastAxis' | 'ghosts' | 'measure' | 'advance', ProgramSource>;

/** Compiled code is found again by its builder, so each is made once. */
const knownPrograms = new Map<string, Programs>();

function programsFor(axes: number, problem: Problem): Programs {
  const { scheme } = problem;
  const isNarrow = gainOf(problem, FIXED_POINT) < NARROW_GAINS;
  return remember(knownPrograms, `${axes} ${scheme} ${isNarrow}`, () => ({
    rows: rowsProgram(axes, isNarrow),
    lastAxis: lastAxisProgram(isNarrow),
    ghosts: ghostsProgram(axes),
    measure: measureProgram(axes, scheme === 'central'),
    advance: advanceProgram(axes, scheme === 'central'),
  }));
}

interface Plan {
  readonly layout: Layout<number>;
  readonly axes: number;
  readonly rows: number;
  readonly tiles: number;
}

class VectorSolver implements Solver<Int32Array> {
  readonly arithmetic = FIXED_POINT;
  readonly #problem: Problem;
  readonly #plan: Plan;
  readonly #processor: Processor;
  readonly #programs: Programs;
  readonly #arrays: Record<
    'fixed' | 'moving' | 'field' | 'velocity' | 'ghosts' | 'totals',
    Int32Array
  >;
  readonly #sizes: number[];
  #hasGhosts = false;

  constructor(problem: Problem, plan: Plan, processor: Processor, blocks: readonly Uint8Array[]) {
    const [fixed, moving, field, velocity, ghosts, totals] = blocks.map(
      ({ buffer, byteOffset, length }) => new Int32Array(buffer, byteOffset, length / 4),
    );
    this.#problem = problem;
    this.#plan = plan;
    this.#processor = processor;
    this.#programs = programsFor(plan.axes, problem);
    this.#arrays = { fixed, moving, field, velocity, ghosts, totals };
    this.#sizes = LAYOUT.map((name) => plan.layout[name]);
    const levels = { range: problem.range, arithmetic: FIXED_POINT };
    const pitches = [plan.layout.rowPitch / 4, plan.layout.slicePitch / 4];
    writeLevels(fixed, problem.fixed, levels, pitches);
    writeLevels(moving, problem.moving, levels, pitches);
  }

  async smooth(): Promise<void> {
    const { layout, axes } = this.#plan;
    const { height, depth, rowPitch, slicePitch, planePitch } = layout;
    const arrays = { inputs: [], outputs: [this.#arrays.velocity] };
    const filter = [gainOf(this.#problem, FIXED_POINT), this.#problem.passes];
    this.#hasGhosts = false;
    await this.#processor.vector(this.#programs.rows, {
      ...arrays,
      scratchBytes: rowPitch * BLOCK_ROWS,
      numbers: [...this.#sizes, ...filter],
      parts: axes === 3 ? depth : Math.ceil(height / BLOCK_ROWS),
    });

    const [pitch, length, span] =
      axes === 3 ? [slicePitch, depth, rowPitch * height] : [rowPitch, height, rowPitch];
    const bundle = SHORTEST_RUN_BYTES * Math.ceil(BUNDLE_BYTES / length / SHORTEST_RUN_BYTES);
    await this.#processor.vector(this.#programs.lastAxis, {
      ...arrays,
      numbers: [axes, planePitch, pitch, length, span, bundle, ...filter],
      parts: Math.ceil(span / bundle),
    });
  }

  async longestRate(): Promise<number> {
    const totals = await this.#totalsOf(this.#programs.measure, 0);
    const squares = totals.map(([high, low]) => (BigInt(high >>> 0) << 32n) + BigInt(low));
    return wholeRoot(squares.reduce((most, square) => (square > most ? square : most)));
  }

  async advance(timestep: number): Promise<number> {
    const totals = await this.#totalsOf(this.#programs.advance, timestep);
    this.#hasGhosts = false;
    return totals.reduce((sum, [high, low]) => sum + high * 2 ** ERROR_LOW_BITS + low, 0);
  }

  field(): Int32Array {
    const { layout, axes } = this.#plan;
    const { width, height, depth, rowPitch, slicePitch } = layout;
    const field = new Int32Array(axes * width * height * depth);
    for (let row = 0; row < axes * height * depth; row++) {
      const start = (Math.floor(row / height) * slicePitch + (row % height) * rowPitch) / 4;
      field.set(this.#arrays.field.subarray(start, start + width), row * width);
    }
    return field;
  }

  /** Runs a tile program, and gives the high and low part of every lane's total. */
  async #totalsOf(program: ProgramSource, timestep: number): Promise<number[][]> {
    const { totals } = this.#arrays;
    if (!this.#hasGhosts) await this.#overTiles(this.#programs.ghosts, 0);
    this.#hasGhosts = true;
    totals.fill(0);
    await this.#overTiles(program, timestep);
    const lanes = ROW_ALIGNMENT / 4;
    return times(totals.length / 2, (index) => {
      const high = 2 * index - (index % lanes);
      return [totals[high], totals[high + lanes]];
    });
  }

  #overTiles(program: ProgramSource, timestep: number): Promise<void> {
    const { layout, axes, rows, tiles } = this.#plan;
    const { fixed, moving, field, velocity, ghosts, totals } = this.#arrays;
    const timestepParts = [Math.floor(timestep / UNIT_TIMESTEP), timestep % UNIT_TIMESTEP];
    return this.#processor.vector(program, {
      inputs: [fixed, moving],
      outputs: [field, velocity, ghosts, totals],
      scratchBytes: scratchBytes(layout, axes, rows),
      numbers: [...this.#sizes, rows, ghostBytes(layout, axes), ...timestepParts],
      parts: tiles,
    });
  }
}

export function solveOnCpu(problem: Problem, processor: Processor): Promise<Solution<Int32Array>> {
  const { size } = problem.fixed;
  const [layout, axes] = [layoutOf(size), size.length];
  const { height, rowPitch, slicePitch, planePitch } = layout;
  const rows = Math.min(problem.tile, height);
  const tiles = Math.ceil(height / rows);
  // The warp reads one voxel past the last along each axis.
  const overrun = ROW_ALIGNMENT + rowPitch + (axes === 3 ? slicePitch : 0);
  const blocks = [
    planePitch,
    planePitch + overrun,
    axes * planePitch,
    axes * planePitch,
    tiles * ghostBytes(layout, axes),
    tiles * TOTAL_BYTES,
  ];
  if (Math.max(...blocks, scratchBytes(layout, axes, rows)) > MOST_BLOCK_BYTES) {
    const message = `${size.join('x')} voxels in tiles of ${rows} rows need an array of over 2 GiB.`;
    throw inputError('too-large', message, 'Leave out --tile, or crop the images.');
  }
  return processor.borrow(blocks, (lent) =>
    solve(problem, new VectorSolver(problem, { layout, axes, rows, tiles }, processor, lent)),
  );
}
