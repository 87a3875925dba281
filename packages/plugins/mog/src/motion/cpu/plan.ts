import type { Size } from '@stripline/core/sdk';
import type { Point } from '@stripline/plugin-images';
import { gridOf, movesWithin, reachOf } from '../blocks.ts';
import { DIRECTIONS, GROUP, searchProgram, type Shape } from './search-program.ts';

/** All that depends on the sizes alone. A lane is a place in the grid of blocks, whole or not. */
export class Plan {
  readonly program: ReturnType<typeof searchProgram>;
  readonly columns: number;
  readonly lanes: number;
  /** Blank bytes before a frame's planes and after them, since windows reach past both ends. */
  readonly margin: number;
  readonly planeBytes: number;
  readonly moves: readonly Point[];
  /** The lane of each whole block. */
  readonly blockLanes: readonly number[];
  /** The program's offsets, moves and reaches. */
  readonly tables: readonly ArrayBufferView[];
  readonly #shape: Shape;

  constructor(frame: Size, shape: Shape) {
    const { block, range } = shape;
    this.#shape = shape;
    this.program = searchProgram(shape);
    this.columns = Math.ceil(frame.width / block.width);
    this.lanes =
      GROUP * Math.ceil((this.columns * Math.floor(frame.height / block.height)) / GROUP);
    this.margin = range * (this.columns + 1) + GROUP;
    this.planeBytes = this.columns * Math.ceil(frame.height / block.height);
    this.moves = movesWithin({ left: range, right: range, up: range, down: range });
    this.blockLanes = gridOf(frame, block).map(
      ({ x, y }) => (y / block.height) * this.columns + x / block.width,
    );
    this.tables = [this.#offsets(), this.#moveTable(), this.#reaches(frame)];
  }

  #offsets(): Int32Array {
    const { block, range } = this.#shape;
    const pixelsAround = (rim: number): number[] =>
      gridOf(
        { width: block.width + 2 * rim, height: block.height + 2 * rim },
        { width: 1, height: 1 },
      ).map(({ x, y }) => this.#offsetOf(x - rim, y - rim));
    return Int32Array.from([...pixelsAround(0), ...pixelsAround(range)]);
  }

  /** Where lane 0 finds the pixel at (x, y) from its block's corner. */
  #offsetOf(x: number, y: number): number {
    const { width, height } = this.#shape.block;
    const [column, row] = [Math.floor(x / width), Math.floor(y / height)];
    const plane = (y - row * height) * width + (x - column * width);
    return this.margin + plane * this.planeBytes + row * this.columns + column;
  }

  #moveTable(): Int32Array {
    const { block, range } = this.#shape;
    const entries = this.moves.map(({ x, y }) => [
      (y + range) * (block.width + 2 * range) + x + range,
      ...[-x, x, -y, y].map((distance) => Math.max(distance, 0)),
    ]);
    return Int32Array.from(entries.flat());
  }

  #reaches(frame: Size): Uint8Array {
    const reaches = new Uint8Array(DIRECTIONS.length * this.lanes);
    gridOf(frame, this.#shape.block).forEach((box, index) => {
      const reach = reachOf(box, frame, this.#shape.range);
      DIRECTIONS.forEach((direction, plane) => {
        reaches[plane * this.lanes + this.blockLanes[index]] = reach[direction];
      });
    });
    return reaches;
  }
}
