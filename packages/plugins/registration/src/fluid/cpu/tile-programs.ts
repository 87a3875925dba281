// The programs that take a tile for each part. A slice is read, the one before it is updated and
// warped, and the one before that gets its forces, so each row comes from memory once.

import { times } from '@stripline/core/sdk';
import {
  defineProgram,
  type Int,
  type Pointer,
  type ProgramSource,
  type VectorFunction,
} from '@stripline/core/vector';
import { offset, within } from './code.ts';
import { TOTAL_BYTES, writeCopy, writeForce, writeLongest, writeMove, writeRate } from './rows.ts';
import { GHOST_ROWS, Tile, type Vectors } from './tile.ts';
import { writeWarp } from './warp.ts';

/** A slice of the volume, and where the ring holds it and its two neighbours. */
interface Slice {
  readonly z: Int;
  readonly centre: Pointer;
  readonly sides: readonly Pointer[];
}

/** The arguments of a stencil about one row of the ring. */
function stencil(tile: Tile, { centre, sides }: Slice, component: Int | number, y: Int): Pointer[] {
  const rows = [-1, 1].map((step) => within(tile.code, y, step, tile.layout.height));
  return [
    ...[y, ...rows].map((row) => tile.ringRow(centre, component, row)),
    ...(tile.axes === 3 ? sides.map((side) => tile.ringRow(side, component, y)) : []),
  ];
}

/** Reads each slice of the old field into the ring. Stage n then works n + 1 slices behind. */
function march(
  tile: Tile,
  copy: VectorFunction,
  stages: readonly ((slice: Slice) => void)[],
): void {
  const { code, axes } = tile;
  const { depth, rowPitch } = tile.layout;
  const slots = tile.ringSlices().map((slot) => code.variable(slot));
  const whenInside = (z: Int, body: () => void): void =>
    code.when(code.scalar('equals', within(code, z, 0, depth), z), body);

  code.for(0, code.scalar('add', depth, stages.length), 1, (newest) => {
    whenInside(newest, () =>
      code.for(0, axes, 1, (component) =>
        tile.eachRow(GHOST_ROWS.field, (y) => {
          const row = tile.ringRow(slots[0], component, y);
          code.call(copy, tile.oldRow('field', component, y, newest), row, rowPitch);
          tile.extend(row);
        }),
      ),
    );
    stages.forEach((stage, index) => {
      const z = code.scalar('sub', newest, index + 1);
      const slotOf = (step: number): Pointer => slots[(index + 1 - step) % slots.length];
      whenInside(z, () => {
        const sides = [-1, 1].map((step) => {
          const side = code.variable(slotOf(0));
          whenInside(code.scalar('add', z, step), () => code.assign(side, slotOf(step)));
          return side;
        });
        stage({ z, centre: slotOf(0), sides });
      });
    });
    const aged = [...slots.slice(-1), ...slots.slice(0, -1)].map((slot) => code.variable(slot));
    slots.forEach((slot, index) => code.assign(slot, aged[index]));
  });
}

/** Writes the rates of a row to the spare rows, and gives those. */
function ratesOf(tile: Tile, rate: VectorFunction, slice: Slice, y: Int): Pointer[] {
  const { code, axes } = tile;
  const velocities = times(axes, (axis) => tile.oldRow('velocity', axis, y, slice.z));
  return velocities.map((own, component) => {
    const target = tile.spareRow(component);
    const soon = tile.oldRow('field', component, y, code.scalar('add', slice.z, 2));
    code.call(
      rate,
      ...stencil(tile, slice, component, y),
      ...velocities,
      own,
      target,
      soon,
      tile.rowBytes,
    );
    return target;
  });
}

const totalOf = ({ code, arrays, part }: Tile): Pointer =>
  offset(code, arrays.totals, [part, TOTAL_BYTES]);

/** Saves each tile's ghost zone, before its neighbours write over it. */
export function ghostsProgram(axes: number): ProgramSource {
  return defineProgram((program) => {
    const copy = writeCopy(program);
    program.function((code) => {
      const tile = new Tile(code, axes);
      const save = (array: Vectors, component: Int, z: Int): void =>
        tile.eachRow(GHOST_ROWS[array], (y) =>
          tile.whenGhost(y, () => {
            const to = tile.savedRow(array, component, y, z);
            code.call(copy, tile.row(array, component, y, z), to, tile.layout.rowPitch);
          }),
        );
      code.for(0, tile.layout.depth, 1, (z) =>
        code.for(0, axes, 1, (component) => {
          save('field', component, z);
          save('velocity', component, z);
        }),
      );
    });
  });
}

/** Totals the greatest squared rate of each tile, and changes nothing. */
export function measureProgram(axes: number, isCentral: boolean): ProgramSource {
  return defineProgram((program) => {
    const [copy, longest] = [writeCopy(program), writeLongest(program, axes)];
    const rate = writeRate(program, axes, isCentral);
    program.function((code) => {
      const tile = new Tile(code, axes);
      const measure = (slice: Slice): void =>
        tile.eachRow(0, (y) => {
          code.call(longest, ...ratesOf(tile, rate, slice, y), totalOf(tile), tile.layout.width);
        });
      march(tile, copy, [measure]);
    });
  });
}

/** Update, warp and force. The force takes the velocity's place, and the total is of the errors. */
export function advanceProgram(axes: number, isCentral: boolean): ProgramSource {
  return defineProgram((program) => {
    const [copy, rate] = [writeCopy(program), writeRate(program, axes, isCentral)];
    const [move, warp, force] = [
      writeMove(program),
      writeWarp(program, axes),
      writeForce(program, axes),
    ];
    program.function((code) => {
      const tile = new Tile(code, axes);
      const { width, height } = tile.layout;
      const updateRow = (slice: Slice, y: Int): Pointer[] =>
        ratesOf(tile, rate, slice, y).map((rates, component) => {
          const target = code.variable(tile.row('field', component, y, slice.z));
          tile.whenGhost(y, () => code.assign(target, rates));
          const old = tile.ringRow(slice.centre, component, y);
          const soon = tile.oldRow('velocity', component, y, code.scalar('add', slice.z, 1));
          code.call(move, old, rates, target, soon, tile.rowBytes, ...tile.timestep);
          return target;
        });
      const updateAndWarp = (slice: Slice): void => {
        const end = code.scalar('min', code.scalar('add', tile.bottom, 1), height);
        code.for(within(code, tile.top, -1, height), end, 1, (y) => {
          const warped = tile.ringRow(slice.centre, axes, y);
          warp(tile, updateRow(slice, y), { y, z: slice.z }, warped);
          tile.extend(warped);
        });
      };
      const findForces = (slice: Slice): void =>
        tile.eachRow(0, (y) => {
          const forces = times(axes, (axis) => tile.row('velocity', axis, y, slice.z));
          const fixed = tile.row('fixed', 0, y, slice.z);
          code.call(
            force,
            ...stencil(tile, slice, axes, y),
            ...forces,
            fixed,
            totalOf(tile),
            width,
          );
        });
      march(tile, copy, [updateAndWarp, findForces]);
    });
  });
}
