// Where the array lies in the memory.

import type { Size } from '@stripline/core/sdk';
import type { Area } from '../block/plane.ts';
import type { Skip } from '../language/program.ts';

export interface Mappings {
  'SKIP.READ': Skip;
  'SKIP.WRITE': Skip;
  LIMIT: Area;
  VALIDITY: Area;
}

export interface View {
  /** Of the array. It may be empty, as may the valid cells. */
  readonly size: Size;
  /** The memory's cells that the array's cells read, and those that they write. */
  readonly read: Skip;
  readonly write: Skip;
  /** In the array's coordinates. */
  readonly valid: Area;
}

/** How many cells of a lattice lie before `end` on one axis. */
function countBefore(end: number, lattice: Skip, axis: 'x' | 'y'): number {
  return Math.max(0, Math.ceil((end - lattice[axis]) / lattice.step));
}

export function viewOf(memory: Size, mappings: Mappings): View {
  const { LIMIT: limit, VALIDITY: validity } = mappings;
  const [read, write] = [mappings['SKIP.READ'], mappings['SKIP.WRITE']].map(({ step, x, y }) => ({
    step,
    x: limit.x + x,
    y: limit.y + y,
  }));
  const along = (
    axis: 'x' | 'y',
    side: keyof Size,
  ): [count: number, start: number, valid: number] => {
    const end = Math.min(memory[side], limit[axis] + limit[side]);
    const count = Math.min(countBefore(end, read, axis), countBefore(end, write, axis));
    const [start, stop] = [validity[axis], validity[axis] + validity[side]].map((edge) =>
      Math.min(count, countBefore(edge, write, axis)),
    );
    return [count, start, stop - start];
  };
  const [width, x, validWidth] = along('x', 'width');
  const [height, y, validHeight] = along('y', 'height');
  const valid = { x, y, width: validWidth, height: validHeight };
  return { size: { width, height }, read, write, valid };
}
