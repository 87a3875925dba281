// The warp of one row. Past the volume's last voxel the weight is 0, so what is read there does
// not matter.

import { times } from '@stripline/core/sdk';
import type {
  FunctionBuilder,
  Int,
  Pointer,
  ProgramBuilder,
  Vector,
  VectorFunction,
} from '@stripline/core/vector';
import { FRACTION_BITS, ONE } from '../arithmetic.ts';
import { eachVector, offset, pointers } from './code.ts';
import { columnsAt, loadAt } from './rows.ts';
import type { Tile } from './tile.ts';

/** Finds each voxel's weights, and the byte offset of the lowest corner around its landing. */
function writeLandings(program: ProgramBuilder, axes: number): VectorFunction {
  return program.function((code) => {
    const [field, weights] = times(2, () => pointers(code, axes));
    const { corners, soon } = code.parameters('pointer', ['corners', 'soon']);
    const [place, sides, pitches] = [axes - 1, axes, axes - 1].map((count) =>
      times(count, () => code.parameter('int')),
    );
    const inUnits = (voxels: Int): Vector => code.splat('s32', code.scalar('mul', voxels, ONE));
    const along = code.variable(
      code.shift('shiftLeft', columnsAt(code, code.int(0)), FRACTION_BITS),
    );
    const positions = [along, ...place.map(inUnits)];
    const limits = sides.map((side) => inUnits(code.scalar('sub', side, 1)));
    const strides = [4, ...pitches].map((pitch) => code.splat('s32', pitch));
    const [zero, mask, stride] = [0, ONE - 1, ONE * code.laneCount('s32')].map((value) =>
      code.splat('s32', value),
    );

    eachVector(code, code.scalar('mul', sides[0], 4), (at) => {
      const offsets = positions.map((position, axis) => {
        const free = code.apply('sub', position, loadAt(code, field[axis], at));
        const landing = code.apply('min', code.apply('max', free, zero), limits[axis]);
        code.store(code.apply('and', landing, mask), code.advance(weights[axis], at));
        return code.apply('mul', code.shift('shiftRight', landing, FRACTION_BITS), strides[axis]);
      });
      code.store(
        offsets.reduce((a, b) => code.apply('add', a, b)),
        code.advance(corners, at),
      );
      code.assign(along, code.apply('add', along, stride));
      code.prefetch(code.advance(soon, at));
    });
  });
}

/** The level at each offset, and the one after it. */
function neighboursAt(code: FunctionBuilder, base: Pointer, offsets: readonly Int[]): Vector[] {
  // x86 parts the pairs in one instruction if they are floats, and none leaves its 16 bytes.
  const [first, second] = [0, 2].map((half) => {
    const places = offsets
      .filter((_, lane) => (lane & 2) === half)
      .map((at) => code.advance(base, at));
    return code.reinterpret('f32', code.loadPairs(places));
  });
  return [0, 1].map((side) => {
    const sourceOf = (lane: number): number =>
      (lane & ~3) + 2 * (lane & 1) + side + (lane & 2 ? offsets.length : 0);
    return code.reinterpret('s32', code.shuffle(first, second, sourceOf));
  });
}

function blend(code: FunctionBuilder, [low, high]: readonly Vector[], weight: Vector): Vector {
  const rise = code.apply('mul', code.apply('sub', high, low), weight);
  const rounded = code.apply('add', rise, code.splat('s32', ONE / 2));
  return code.apply('add', low, code.shift('shiftRight', rounded, FRACTION_BITS));
}

/** Interpolates along x and then y, in the slices of the corners. */
function writeBilinear(program: ProgramBuilder): VectorFunction {
  return program.function((code) => {
    const [across, down] = pointers(code, 2);
    const { corners, moving, target } = code.parameters('pointer', ['corners', 'moving', 'target']);
    const { bytes, rowPitch } = code.parameters('int', ['bytes', 'rowPitch']);
    const rows = [moving, code.advance(moving, rowPitch)];
    eachVector(code, bytes, (at) => {
      const own = code.advance(corners, at);
      const offsets = times(code.laneCount('s32'), (lane) => code.loadInt('s32', own, 4 * lane));
      const along = rows.map((row) =>
        blend(code, neighboursAt(code, row, offsets), loadAt(code, across, at)),
      );
      code.store(blend(code, along, loadAt(code, down, at)), code.advance(target, at));
    });
  });
}

/** Blends the levels of a deeper slice into those of the nearer one. */
function writeDeepen(program: ProgramBuilder): VectorFunction {
  return program.function((code) => {
    const [nearer, deeper, weights, soon] = pointers(code, 4);
    eachVector(code, code.parameter('int'), (at) => {
      const levels = [nearer, deeper].map((row) => loadAt(code, row, at));
      code.store(blend(code, levels, loadAt(code, weights, at)), code.advance(nearer, at));
      code.prefetch(code.advance(soon, at));
    });
  });
}

/** Writes the warp's functions, and gives the way to call them for a row of the new field. */
export function writeWarp(
  program: ProgramBuilder,
  axes: number,
): (tile: Tile, field: readonly Pointer[], place: { y: Int; z: Int }, target: Pointer) => void {
  const [landings, bilinear, deepen] = [
    writeLandings(program, axes),
    writeBilinear(program),
    writeDeepen(program),
  ];
  return (tile, field, { y, z }, target) => {
    const { code, rowBytes } = tile;
    const { width, height, depth, rowPitch, slicePitch } = tile.layout;
    const { moving } = tile.arrays;
    const weights = times(axes, (axis) => tile.spareRow(axis));
    const [across, down, deeper] = weights;
    const corners = tile.spareRow(axes);
    const numbers =
      axes === 3
        ? [y, z, width, height, depth, rowPitch, slicePitch]
        : [y, width, height, rowPitch];
    code.call(landings, ...field, ...weights, corners, tile.row('fixed', 0, y, z), ...numbers);
    code.call(bilinear, across, down, corners, moving, target, rowBytes, rowPitch);
    if (axes === 2) return;
    // The second slice's levels go over the weights along x, each once it has been used.
    code.call(
      bilinear,
      across,
      down,
      corners,
      code.advance(moving, slicePitch),
      across,
      rowBytes,
      rowPitch,
    );
    const soon = offset(code, moving, [code.loadInt('s32', corners), 1], [2, slicePitch]);
    code.call(deepen, target, across, deeper, soon, rowBytes);
  };
}
