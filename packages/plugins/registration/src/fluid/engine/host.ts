// The host keeps the volumes, and deals tiles and lines to however many boards there are.

import { type Strip, times } from '@stripline/core/sdk';
import { FIXED_POINT, TIMESTEP_BITS } from '../arithmetic.ts';
import { type Box, contains, grown, halvesOf } from '../box.ts';
import { gainOf, type Problem, type Solution, solve, type Solver } from '../course.ts';
import { Fluid } from '../steps.ts';
import { smoothLines } from './lines.ts';
import { controlWordsFor, type Port } from './registers.ts';
import { fitBuffers, fitsWindow, reachOf, type Results, stripOf, type Tile } from './tiles.ts';

/** A window is chosen before the update, so it allows for a move of this many voxels. */
const ALLOWANCE = 1;
const NO_WINDOW: Box = { start: [0, 0, 0], end: [1, 1, 1] };

class BoardSolver implements Solver<Int32Array> {
  readonly arithmetic = FIXED_POINT;
  readonly #problem: Problem;
  readonly #port: Port;
  readonly #fluid: Fluid<Int32Array>;
  readonly #boxes: Box[];
  /** Ghost zones read the old field and velocity, so tiles write to copies. */
  #next: Results;

  constructor(problem: Problem, port: Port) {
    const fluid = new Fluid(problem, FIXED_POINT);
    this.#problem = problem;
    this.#port = port;
    this.#fluid = fluid;
    this.#next = { field: fluid.allocateVectors(), forces: fluid.allocateVectors() };

    const [width, height, depth] = fluid.whole.end;
    const rows = Math.min(problem.tile, Math.ceil(height / port.boards));
    const bands = times(Math.ceil(height / rows), (band): Box => ({
      start: [0, band * rows, 0],
      end: [width, Math.min((band + 1) * rows, height), depth],
    }));
    this.#boxes = bands.flatMap((band) => fitBuffers(fluid, band, port));
  }

  async smooth(): Promise<void> {
    const gain = gainOf(this.#problem, FIXED_POINT);
    for (let axis = 0; axis < this.#fluid.axes; axis++) {
      for (let pass = 0; pass < this.#problem.passes; pass++) {
        await smoothLines(this.#fluid, axis, gain, this.#port);
      }
    }
  }

  /** A time step of 1 moves the field by exactly its rate. */
  async longestRate(): Promise<number> {
    const tiles = this.#boxes.map((box) => ({ box, window: NO_WINDOW }));
    await this.#stream(tiles, 2 ** TIMESTEP_BITS);
    const [rates, { field }] = [this.#next.field, this.#fluid];
    for (let index = 0; index < rates.length; index++) rates[index] -= field[index];
    return this.#fluid.longestOf(rates);
  }

  async advance(timestep: number): Promise<number> {
    const [fluid, next] = [this.#fluid, this.#next];
    const tiles = this.#boxes.flatMap((box) => this.#tilesFor(box, fluid.field, ALLOWANCE));
    await this.#stream(tiles, timestep);

    // The new field is right whatever the window, so a tile that outran its own can be sent again.
    const repeats = tiles
      .filter(({ box, window }) => !contains(window, reachOf(fluid, box, next.field)))
      .flatMap(({ box }) => this.#tilesFor(box, next.field, 0));
    await this.#stream(repeats, timestep);
    for (const { box, window } of repeats) if (window === NO_WINDOW) this.#finishOnHost(box);

    this.#next = { field: fluid.field, forces: fluid.velocity };
    [fluid.field, fluid.velocity] = [next.field, next.forces];
    return fluid.squaredError();
  }

  field(): Int32Array {
    return this.#fluid.field;
  }

  /** Cuts a box until each piece's window fits the engine. */
  #tilesFor(box: Box, field: Int32Array, allowance: number): Tile[] {
    const window = grown(reachOf(this.#fluid, box, field), allowance, this.#fluid.whole);
    if (fitsWindow(window, this.#port)) return [{ box, window }];
    const halves = halvesOf(box);
    if (halves.length === 1) return [{ box, window: NO_WINDOW }];
    return halves.flatMap((half) => this.#tilesFor(half, field, allowance));
  }

  #finishOnHost(box: Box): void {
    const fluid = this.#fluid;
    this.#port.onHost('torn voxels', 'their neighbours land further apart than a window spans');
    fluid.warp(grown(box, 1, fluid.whole), this.#next.field);
    fluid.findForces(box, this.#next.forces);
  }

  async #stream(tiles: readonly Tile[], timestep: number): Promise<void> {
    if (tiles.length === 0) return;
    const setup = controlWordsFor('tile', {
      isCentral: Number(this.#problem.scheme === 'central'),
      timestepLow: timestep & 0xffff,
      timestepMiddle: timestep >>> 16,
      timestepHigh: Math.floor(timestep / 2 ** 32),
    });
    const [fluid, next] = [this.#fluid, this.#next];
    function* strips(): Generator<Strip> {
      for (const tile of tiles) yield stripOf(fluid, tile, next);
    }
    await this.#port.stream(setup, strips());
  }
}

export function solveOnBoards(problem: Problem, port: Port): Promise<Solution<Int32Array>> {
  return solve(problem, new BoardSolver(problem, port));
}
