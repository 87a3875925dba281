// What differs between the programs for integers and for floats. Memory is in cells of four bytes,
// and a lane is a cell: one float, one whole sum, or two channels of 16 bits for the dot product.

import type { AnyVector, FunctionBuilder, Pointer, Vector } from '@stripline/core/vector';

export const CELL_BYTES = 4;
/** Each output channel has a bias, and a factor for each sign. */
export const CHANNEL_CELLS = 3;

export type Limits = readonly [low: Vector, high: Vector];

export interface Arithmetic {
  /** Channels in a cell of the source, and of the target. */
  readonly packsIn: 1 | 2;
  readonly packsOut: 1 | 2;
  readonly operands: 's16' | 'f32';
  readonly sums: 's32' | 'f32';
  multiply(code: FunctionBuilder, samples: AnyVector, weights: AnyVector): AnyVector;
  finish(code: FunctionBuilder, sum: AnyVector, channel: Pointer, limits: Limits): Vector;
}

/** The bits of the factor that goes with each sum's sign. */
function factorFor(code: FunctionBuilder, sum: AnyVector, channel: Pointer): Vector {
  const isNegative = code.shift('shiftRight', code.reinterpret('s32', sum), 31);
  const [positive, negative] = [1, 2].map((cell) =>
    code.broadcast('s32', channel, cell * CELL_BYTES),
  );
  return code.apply('select', isNegative, negative, positive);
}

export const INTEGERS: Arithmetic = {
  packsIn: 2,
  packsOut: 2,
  operands: 's16',
  sums: 's32',
  multiply: (code, samples, weights) =>
    code.dot(code.reinterpret('s16', samples), code.reinterpret('s16', weights)),
  finish(code, sum, channel, [low, high]) {
    const factor = factorFor(code, sum, channel);
    const scaled = code.sumProducts([[code.reinterpret('s32', sum), factor]], 31);
    return code.apply('min', code.apply('max', scaled, low), high);
  },
};

export const WHOLE_SUMS: Arithmetic = {
  ...INTEGERS,
  packsOut: 1,
  finish: (code, sum) => code.reinterpret('s32', sum),
};

export const FLOATS: Arithmetic = {
  packsIn: 1,
  packsOut: 1,
  operands: 'f32',
  sums: 'f32',
  multiply: (code, samples, weights) => code.apply('mul', samples, weights),
  finish: (code, sum, channel) =>
    code.reinterpret(
      's32',
      code.apply('mul', sum, code.reinterpret('f32', factorFor(code, sum, channel))),
    ),
};
