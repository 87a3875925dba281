// Update, warp and force, each for one row. Past a row's end the lanes hold anything: no voxel
// reads them, and the totals mask them. Loops are short, so that the processor overlaps their turns.
// They read only the cache, and so have time to ask memory for a row that will `soon` be needed.

import { times } from '@stripline/core/sdk';
import type {
  Factors,
  FunctionBuilder,
  Int,
  Pointer,
  ProgramBuilder,
  Vector,
  VectorFunction,
} from '@stripline/core/vector';
import { FRACTION_BITS, TIMESTEP_BITS } from '../arithmetic.ts';
import { eachVector, pointers, ROW_ALIGNMENT } from './code.ts';

/** A total is two vectors, of each lane's high and low parts. */
export const TOTAL_BYTES = 2 * ROW_ALIGNMENT;
/** The low part of a sum of errors. That of a squared length has 32 bits, and is signed. */
export const ERROR_LOW_BITS = 24;

export const loadAt = (code: FunctionBuilder, row: Pointer, at: Int, shift = 0): Vector =>
  code.load('s32', code.advance(row, at), shift);

/** A row and its neighbours: behind and ahead along y, and then along z. */
function stencilParameters(
  code: FunctionBuilder,
  axes: number,
): (at: Int) => { centre: Vector; sides: Vector[][] } {
  const row = code.parameter('pointer');
  const others = times(axes - 1, () => pointers(code, 2));
  return (at) => ({
    centre: loadAt(code, row, at),
    sides: [
      [-4, 4].map((shift) => loadAt(code, row, at, shift)),
      ...others.map((pair) => pair.map((other) => loadAt(code, other, at))),
    ],
  });
}

export function columnsAt(code: FunctionBuilder, at: Int): Vector {
  const first = code.splat('s32', code.scalar('shiftRight', at, 2));
  return code.apply(
    'add',
    first,
    code.lanes('s32', (lane) => lane),
  );
}

/** Gives `visit` the total's two parts to assign, and a way to clear the lanes past the row's end. */
function accumulate(
  code: FunctionBuilder,
  { total, width }: { total: Pointer; width: Int },
  visit: (at: Int, parts: Vector[], masked: (value: Vector) => Vector) => void,
): void {
  const parts = times(2, (part) => code.variable(code.load('s32', total, part * ROW_ALIGNMENT)));
  const widths = code.splat('s32', width);
  eachVector(code, code.scalar('mul', width, 4), (at) => {
    const isInside = code.apply('lessThan', columnsAt(code, at), widths);
    visit(at, parts, (value) => code.apply('and', value, isInside));
  });
  parts.forEach((vector, part) => code.store(vector, total, part * ROW_ALIGNMENT));
}

export function writeCopy(program: ProgramBuilder): VectorFunction {
  return program.function((code) => {
    const [from, to] = pointers(code, 2);
    eachVector(code, code.parameter('int'), (at) =>
      code.store(loadAt(code, from, at), code.advance(to, at)),
    );
  });
}

/** How fast one component of the field changes. */
export function writeRate(
  program: ProgramBuilder,
  axes: number,
  isCentral: boolean,
): VectorFunction {
  return program.function((code) => {
    const stencilAt = stencilParameters(code, axes);
    const velocities = pointers(code, axes);
    const { own, target, soon } = code.parameters('pointer', ['own', 'target', 'soon']);
    eachVector(code, code.parameter('int'), (at) => {
      const { centre, sides } = stencilAt(at);
      const terms = sides.map(([behind, ahead], axis): Factors => {
        const speed = loadAt(code, velocities[axis], at);
        if (isCentral) return [speed, code.apply('sub', ahead, behind)];
        const slopes = [code.apply('sub', centre, behind), code.apply('sub', ahead, centre)];
        const goesForwards = code.apply('lessThan', code.splat('s32', 0), speed);
        return [speed, code.apply('select', goesForwards, ...slopes)];
      });
      const carried = code.sumProducts(terms, isCentral ? FRACTION_BITS + 1 : FRACTION_BITS);
      code.store(code.apply('sub', loadAt(code, own, at), carried), code.advance(target, at));
      code.prefetch(code.advance(soon, at));
    });
  });
}

/** One component of the new field. The time step comes as its whole part and its fraction. */
export function writeMove(program: ProgramBuilder): VectorFunction {
  return program.function((code) => {
    const { old, rates, target, soon } = code.parameters('pointer', [
      'old',
      'rates',
      'target',
      'soon',
    ]);
    const { bytes, whole, fraction } = code.parameters('int', ['bytes', 'whole', 'fraction']);
    const [wholes, fractions] = [whole, fraction].map((part) => code.splat('s32', part));
    eachVector(code, bytes, (at) => {
      const rate = loadAt(code, rates, at);
      const moved = code.apply('add', loadAt(code, old, at), code.apply('mul', rate, wholes));
      const rest = code.sumProducts([[rate, fractions]], TIMESTEP_BITS);
      code.store(code.apply('add', moved, rest), code.advance(target, at));
      code.prefetch(code.advance(soon, at));
    });
  });
}

/** The forces of a row. It adds the squared errors to the total. */
export function writeForce(program: ProgramBuilder, axes: number): VectorFunction {
  return program.function((code) => {
    const stencilAt = stencilParameters(code, axes);
    const forces = pointers(code, axes);
    const { fixed, total } = code.parameters('pointer', ['fixed', 'total']);
    accumulate(code, { total, width: code.parameter('int') }, (at, [high, low], masked) => {
      const { centre, sides } = stencilAt(at);
      const error = masked(code.apply('sub', centre, loadAt(code, fixed, at)));
      sides.forEach(([behind, ahead], axis) => {
        const force = code.sumProducts(
          [[error, code.apply('sub', ahead, behind)]],
          FRACTION_BITS + 1,
        );
        code.store(force, code.advance(forces[axis], at));
      });
      const sum = code.apply('add', low, code.sumProducts([[error, error]], FRACTION_BITS));
      code.assign(high, code.apply('add', high, code.shift('shiftRight', sum, ERROR_LOW_BITS)));
      code.assign(low, code.apply('and', sum, code.splat('s32', 2 ** ERROR_LOW_BITS - 1)));
    });
  });
}

/** Keeps in the total the greatest squared length in a row of vectors, in 64 bits. */
export function writeLongest(program: ProgramBuilder, axes: number): VectorFunction {
  return program.function((code) => {
    const rows = pointers(code, axes);
    const total = code.parameter('pointer');
    accumulate(code, { total, width: code.parameter('int') }, (at, [high, low], masked) => {
      const rates = rows.map((row) => masked(loadAt(code, row, at)));
      // The high part is rounded, so the low part is what remains, with its sign.
      const ownHigh = code.sumProducts(
        rates.map((rate) => [rate, rate]),
        32,
      );
      const ownLow = rates
        .map((rate) => code.apply('mul', rate, rate))
        .reduce((a, b) => code.apply('add', a, b));
      const unsigned = [high, ownHigh].map((part) =>
        code.apply('xor', part, code.splat('s32', 2 ** 31)),
      );
      const winsTie = code.apply(
        'and',
        code.apply('equals', high, ownHigh),
        code.apply('lessThan', low, ownLow),
      );
      const wins = code.apply('or', code.apply('lessThan', ...unsigned), winsTie);
      code.assign(high, code.apply('select', wins, ownHigh, high));
      code.assign(low, code.apply('select', wins, ownLow, low));
    });
  });
}
