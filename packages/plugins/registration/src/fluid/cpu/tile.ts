// Where a tile's rows lie. A tile is a band of whole rows through every slice, and is worked in
// place: its own old rows wait in a ring of slices, and its neighbours' in a saved ghost zone.

import type { FunctionBuilder, Int, Pointer } from '@stripline/core/vector';
import { type Count, type Layout, LAYOUT, offset, ROW_ALIGNMENT, within } from './code.ts';

/** The ghost rows above a tile, and as many below. */
export const GHOST_ROWS = { field: 2, velocity: 1 } as const;
export type Vectors = keyof typeof GHOST_ROWS;

const SAVED_ROWS = 2 * (GHOST_ROWS.field + GHOST_ROWS.velocity);
/** The slices that a stencil needs. */
const RING_SLICES = 3;

/** The saved rows of one tile, in bytes. */
export function ghostBytes({ depth, rowPitch }: Layout<number>, axes: number): number {
  return depth * axes * SAVED_ROWS * rowPitch;
}

/** Rings for each component and for the warped levels, and a spare row for each of those. */
export function scratchBytes({ rowPitch }: Layout<number>, axes: number, rows: number): number {
  const ringRows = RING_SLICES * (axes + 1) * (rows + 2 * GHOST_ROWS.field);
  return ROW_ALIGNMENT + (ringRows + axes + 1) * (rowPitch + ROW_ALIGNMENT);
}

const ARRAYS = ['fixed', 'moving', 'field', 'velocity', 'ghosts', 'totals', 'scratch'] as const;

/** Declares a tile program's arguments, and finds its rows. */
export class Tile {
  readonly code: FunctionBuilder;
  readonly axes: number;
  readonly arrays: Record<(typeof ARRAYS)[number], Pointer>;
  readonly layout: Layout;
  readonly part: Int;
  /** The whole part of the time step, and its fraction. */
  readonly timestep: Int[];
  /** Its first row, and the one after its last. */
  readonly top: Int;
  readonly bottom: Int;
  /** Without the padding. */
  readonly rowBytes: Int;
  readonly #ringPitch: Int;
  readonly #ghostPitch: Int;
  /** A row of the scratch has a margin, for the neighbours of its ends. */
  readonly #scratchPitch: Int;

  constructor(code: FunctionBuilder, axes: number) {
    this.code = code;
    this.axes = axes;
    this.arrays = code.parameters('pointer', ARRAYS);
    this.layout = code.parameters('int', LAYOUT);
    const { rows, ghostPitch, whole, fraction, part } = code.parameters('int', [
      'rows',
      'ghostPitch',
      'whole',
      'fraction',
      'part',
    ]);
    this.part = part;
    this.timestep = [whole, fraction];
    this.top = code.scalar('mul', part, rows);
    this.bottom = code.scalar('min', code.scalar('add', this.top, rows), this.layout.height);
    this.rowBytes = code.scalar('mul', this.layout.width, 4);
    this.#ghostPitch = ghostPitch;
    this.#scratchPitch = code.scalar('add', this.layout.rowPitch, ROW_ALIGNMENT);
    const ringRows = code.scalar('mul', code.scalar('add', rows, 2 * GHOST_ROWS.field), axes + 1);
    this.#ringPitch = code.scalar('mul', ringRows, this.#scratchPitch);
  }

  /** Visits the tile's rows and `margin` more on each side, even those outside the volume. */
  eachRow(margin: number, visit: (y: Int) => void): void {
    const { code } = this;
    code.for(
      code.scalar('sub', this.top, margin),
      code.scalar('add', this.bottom, margin),
      1,
      visit,
    );
  }

  whenGhost(y: Int, body: () => void): void {
    const { code } = this;
    const isOwn = code.scalar(
      'sub',
      code.scalar('lessThan', y, this.bottom),
      code.scalar('lessThan', y, this.top),
    );
    code.when(code.scalar('equals', isOwn, 0), body);
  }

  /** A row in one of the whole arrays. `y` is clamped. */
  row(array: Vectors | 'fixed', component: Count, y: Int, z: Int): Pointer {
    const { code } = this;
    const { height, rowPitch, slicePitch, planePitch } = this.layout;
    return offset(
      code,
      this.arrays[array],
      [component, planePitch],
      [z, slicePitch],
      [within(code, y, 0, height), rowPitch],
    );
  }

  /** Where a ghost row is saved. */
  savedRow(array: Vectors, component: Count, y: Int, z: Int): Pointer {
    const { code } = this;
    const fromTop = code.scalar('min', code.scalar('sub', y, this.top), 0);
    const fromBottom = code.scalar('max', code.scalar('sub', y, this.bottom), 0);
    const middle = GHOST_ROWS[array] + (array === 'field' ? 0 : 2 * GHOST_ROWS.field);
    const slot = code.scalar('add', code.scalar('add', fromTop, fromBottom), middle);
    const group = code.scalar('add', code.scalar('mul', z, this.axes), component);
    const index = code.scalar('add', code.scalar('mul', group, SAVED_ROWS), slot);
    return offset(
      code,
      this.arrays.ghosts,
      [this.part, this.#ghostPitch],
      [index, this.layout.rowPitch],
    );
  }

  /** A row as it was before any tile began, provided that this one has not yet written it. */
  oldRow(array: Vectors, component: Count, y: Int, z: Int): Pointer {
    const row = this.code.variable(this.row(array, component, y, z));
    this.whenGhost(y, () => this.code.assign(row, this.savedRow(array, component, y, z)));
    return row;
  }

  spareRow(component: Count): Pointer {
    return offset(
      this.code,
      this.arrays.scratch,
      [1, ROW_ALIGNMENT],
      [component, this.#scratchPitch],
    );
  }

  ringSlices(): Pointer[] {
    const first = this.spareRow(this.axes + 1);
    return Array.from({ length: RING_SLICES }, (_, slot) =>
      offset(this.code, first, [slot, this.#ringPitch]),
    );
  }

  /** A row in a slice of the ring. The component after the field's last is the warped levels. */
  ringRow(slice: Pointer, component: Count, y: Int): Pointer {
    const { code } = this;
    const line = code.scalar('add', code.scalar('sub', y, this.top), GHOST_ROWS.field);
    const index = code.scalar('add', code.scalar('mul', line, this.axes + 1), component);
    return offset(code, slice, [index, this.#scratchPitch]);
  }

  /** Repeats the ends of a scratch row in its margins. */
  extend(row: Pointer): void {
    const { code } = this;
    const end = offset(code, row, [this.layout.width, 4]);
    code.storeInt('s32', code.loadInt('s32', row), row, -4);
    code.storeInt('s32', code.loadInt('s32', end, -4), end);
  }
}
