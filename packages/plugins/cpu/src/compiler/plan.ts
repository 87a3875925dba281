// A graph as the CPU runs it: loops that each make one row, and the rows that pass between them.

import type { Border, Figure, Node, Reduction } from '@stripline/core/passes';
import type { ImageShape, SampleType, Size } from '@stripline/core/sdk';
import type { RowMap } from './row-maps.ts';

/** The most pixels that a loop takes in one step. Narrower images are copied into wider rows. */
export const WIDEST_STEP = 64;

/** The 32-bit lanes of the widest vector. */
export const MOST_LANES = 16;

/** One of the images that the caller owns. */
export interface External {
  readonly kind: 'external';
  /** Its index in `Plan.externals`. */
  readonly index: number;
  readonly type: SampleType;
  readonly channels: number;
}

/** Rows of a stage, which live in scratch memory only for as long as they are needed. */
export interface RowBuffer {
  readonly kind: 'buffer';
  readonly node: Node;
  readonly type: SampleType;
  /** A zero follows each sample, ready to be read as the stage's `upsample`. */
  readonly spread: boolean;
  /** Each row is extended by `margin` samples both ways, so that no loop tests for an edge. */
  readonly border: Border;
  readonly outside: number;
  margin: number;
}

/** One row that a loop reads. */
export interface RowSource {
  readonly store: External | RowBuffer;
  readonly rows: RowMap;
}

/** Pixel x of a node is sample `x * stride + offset` of a row. */
export interface Read {
  readonly source: RowSource;
  readonly stride: number;
  readonly offset: number;
}

/** Values that a loop stores, interleaved. */
export interface Write {
  readonly store: External | RowBuffer;
  readonly planes: readonly Node[];
}

export interface Loop {
  readonly size: Size;
  /** What it computes in registers, operands first. */
  readonly members: Node[];
  readonly reads: Map<Node, Read>;
  /** The rows in memory that it reads, its feeder's included. */
  sources: RowSource[];
  readonly writes: Write[];
  /** Set on a loop that folds its one source into a row of partial results. */
  readonly reducer?: Reduction['reducer'];
  /** A loop that runs within this one, and whose writes go no further than registers. */
  feeder?: Loop;
}

export function partsOf(loop: Loop): Loop[] {
  return loop.feeder ? [loop.feeder, loop] : [loop];
}

export interface Plan {
  /** The inputs, the outputs, and then each reduction's partial results. */
  readonly externals: readonly ImageShape[];
  readonly inputCount: number;
  readonly scalars: readonly Figure[];
  /** Producers first. */
  readonly loops: readonly Loop[];
}
