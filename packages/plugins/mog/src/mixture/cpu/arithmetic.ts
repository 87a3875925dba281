// Each precision's formulas from `reference.ts`, rearranged so that nothing passes 16 bits. That
// doubles the pixels in a vector, and halves the state.

import type { Vector } from '@stripline/core/vector';
import { PRECISIONS } from '../precision.ts';
import type { Lanes } from './lanes.ts';

/** A frame's registers and the clip's constants, in the order that they are stored. */
export const SETTINGS = [
  'alpha',
  'beta',
  'match',
  'enough',
  'initVariance',
  'minVariance',
] as const;
export type Settings<Value> = Readonly<Record<(typeof SETTINGS)[number], Value>>;

export interface Shape {
  readonly mean: Vector;
  readonly variance: Vector;
}

export interface Fit {
  /** Grows as the excess falls, high digit first. That digit is 0 if there is no match. */
  readonly margin: readonly Vector[];
  /** The squared distance, in whatever digits `learnShape` wants. */
  readonly square: readonly Vector[];
}

export interface Arithmetic {
  fit(shape: Shape, level: Vector): Fit;
  /** For a shape that matches. The variance has its ceiling, and not yet its floor. */
  learnShape(shape: Shape, grey: Vector, square: Fit['square']): Shape;
  learnWeight(weight: Vector, isHit: Vector, alpha: Vector): Vector;
}

function packed(lanes: Lanes, { beta, match }: Settings<Vector>): Arithmetic {
  const { weightBits, mostVariance } = PRECISIONS.packed;
  const moved = (value: Vector, target: Vector, rate: Vector): Vector =>
    lanes.sum(value, lanes.scaled(lanes.apply('sub', target, value), lanes.up(rate, 7)));
  return {
    fit({ mean, variance }, level) {
      const offset = lanes.apply('sub', level, mean);
      // No larger square can match, and this one still fits when it is multiplied by 16.
      const square = lanes.apply('min', lanes.apply('mul', offset, offset), 0xfff);
      const limit = lanes.sum(lanes.apply('mul', variance, match), 1);
      return { margin: [lanes.apply('subSaturate', limit, lanes.up(square, 4))], square: [square] };
    },
    learnShape: ({ mean, variance }, grey, [square]) => ({
      mean: moved(mean, grey, beta),
      variance: lanes.apply('min', moved(variance, square, beta), mostVariance),
    }),
    learnWeight: (weight, isHit, alpha) =>
      lanes.apply(
        'min',
        moved(weight, lanes.apply('and', isHit, 2 ** weightBits), alpha),
        2 ** weightBits - 1,
      ),
  };
}

function wide(lanes: Lanes, { beta, match }: Settings<Vector>): Arithmetic {
  /**
   * `value` moved towards 0. Less 2^15 it can be scaled as signed, and that part scales exactly.
   */
  const decayed = (value: Vector, rate: Vector): Vector => {
    const step = lanes.apply('sub', 0, lanes.up(rate, 7));
    return lanes.sum(value, lanes.scaled(lanes.apply('xor', value, 0x8000), step), step);
  };
  /** The high bytes of the square and the variance scale exactly, so only the low ones round. */
  const learnVariance = (variance: Vector, [whole, sixteenths]: Fit['square']): Vector => {
    const [high, low] = [
      lanes.down(whole, 4),
      lanes.sum(lanes.down(lanes.up(whole, 12), 8), sixteenths),
    ];
    const fine = lanes.scaled(
      lanes.apply('sub', low, lanes.apply('and', variance, 0xff)),
      lanes.up(beta, 7),
    );
    const kept = lanes.apply(
      'sub',
      lanes.sum(variance, fine),
      lanes.apply('mul', lanes.down(variance, 8), beta),
    );
    const overflows = lanes.apply('lessThan', 0, lanes.apply('mulHigh', high, beta));
    return lanes.apply(
      'addSaturate',
      kept,
      lanes.apply('or', lanes.apply('mul', high, beta), overflows),
    );
  };
  return {
    fit({ mean, variance }, level) {
      const distance = lanes.distance(level, mean);
      const whole = lanes.apply('mulHigh', distance, distance);
      // From 0 to 16, since the rounding may carry.
      const sixteenths = lanes.down(
        lanes.apply('average', lanes.apply('mul', distance, distance), 0x7ff),
        11,
      );
      // The margin is `match * variance - 16 * square + 256`, in a digit of 16 bits and one of 8.
      const limitLow = lanes.apply('and', lanes.apply('mul', variance, match), 0xff);
      const low = lanes.apply('sub', lanes.sum(limitLow, 256), lanes.up(sixteenths, 4));
      const limitHigh = lanes.sum(
        lanes.apply('mulHigh', variance, lanes.up(match, 8)),
        lanes.down(low, 8),
      );
      return {
        margin: [lanes.apply('subSaturate', limitHigh, whole), lanes.apply('and', low, 0xff)],
        square: [whole, sixteenths],
      };
    },
    learnShape: ({ mean, variance }, grey, square) => ({
      mean: lanes.sum(decayed(mean, beta), lanes.apply('mul', grey, beta)),
      variance: learnVariance(variance, square),
    }),
    learnWeight: (weight, isHit, alpha) =>
      lanes.apply(
        'addSaturate',
        decayed(weight, alpha),
        lanes.apply('and', isHit, lanes.up(alpha, 8)),
      ),
  };
}

export const ARITHMETICS = { packed, wide };
