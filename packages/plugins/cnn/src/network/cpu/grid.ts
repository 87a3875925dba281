// How planes lie in the workspace. Rows follow each other with a margin of zeros between, and
// planes with a guard of zeros, so a window that leaves the picture reads padding. All is in cells.

import { type Size, times } from '@stripline/core/sdk';
import { type Layer, roundUp } from '../topology.ts';
import { TILE_CELLS } from './programs.ts';

/** Planes start on a cache line. */
const LINE_CELLS = 16;

/** The layout that all tensors of one size share. */
export class Grid {
  readonly size: Size;
  readonly rowPitch: number;
  readonly guard: number;
  /** From a plane's first pixel to the end of its last row. */
  readonly length: number;
  readonly planePitch: number;
  /** All ones at the pixels. A result is masked by it, which keeps the margins zero. */
  readonly mask: Int32Array;

  constructor(size: Size, margin: number) {
    this.size = size;
    this.rowPitch = size.width + margin;
    this.guard = roundUp(margin * (this.rowPitch + 1) + 1, LINE_CELLS);
    this.length = size.height * this.rowPitch;
    this.mask = new Int32Array(roundUp(this.length, TILE_CELLS));
    this.planePitch = this.guard + this.mask.length;
    for (let at = 0; at < this.length; at += this.rowPitch) this.mask.fill(-1, at, at + size.width);
  }
}

/** A tensor's place in the workspace. */
export interface Block {
  readonly grid: Grid;
  /** The start of its first plane's guard. */
  readonly start: number;
  readonly planes: number;
}

export function firstPixelOf({ grid, start }: Block, plane: number): number {
  return start + plane * grid.planePitch + grid.guard;
}

/** Whether each output's window lies about the same place in the source, so that none is gathered. */
export function readsInPlace({ kind, size, stride, pad }: Layer): boolean {
  return kind !== 'pool' && stride === 1 && size === 2 * pad + 1;
}

/** A plane's copies, in which a layer with a stride finds its terms as if it had none. */
export interface Gathering {
  /** Of each cell of the copies, from the start of the source plane's guard. */
  readonly indices: Int32Array;
  /** Where each tap's terms start among the copies. */
  readonly taps: readonly number[];
}

/** There is a copy for each column of the window and each phase of its rows. */
export function gatheringFor(layer: Layer, source: Grid, target: Grid): Gathering {
  const { kind, size, stride, pad, repeat } = layer;
  const { width, height } = source.size;
  const rows = target.size.height + Math.floor((size - 1) / stride);
  const copyLength = roundUp(rows * target.rowPitch, LINE_CELLS);
  const copies = Math.min(size, stride) * size;
  const indices = new Int32Array(copies * copyLength + TILE_CELLS);
  const indexOf = (x: number, y: number): number => {
    const [column, row] = [
      Math.min(Math.max(x, 0), width - 1),
      Math.min(Math.max(y, 0), height - 1),
    ];
    // A pool may count its edge twice. A sum takes a zero from the guard.
    const isPadding = kind !== 'pool' && (column !== x || row !== y);
    return isPadding ? 0 : source.guard + row * source.rowPitch + column;
  };
  for (let copy = 0; copy < copies; copy++) {
    for (let row = 0; row < rows; row++) {
      const y = Math.floor(row / repeat) * stride + Math.floor(copy / size) - pad;
      for (let column = 0; column < target.size.width; column++) {
        const x = Math.floor(column / repeat) * stride + (copy % size) - pad;
        indices[copy * copyLength + row * target.rowPitch + column] = indexOf(x, y);
      }
    }
  }
  const taps = times(size ** 2, (tap) => {
    const [row, column] = [Math.floor(tap / size), tap % size];
    return (
      ((row % stride) * size + column) * copyLength + Math.floor(row / stride) * target.rowPitch
    );
  });
  return { indices, taps };
}
