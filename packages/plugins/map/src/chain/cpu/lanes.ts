// Pixel arithmetic on vectors of 16-bit lanes.

import type { FunctionBuilder, Vector } from '@stripline/core/vector';
import type { ArrayStep } from '../passes.ts';
import { type AluName, MINUS_INFINITY, WHITE } from '../pixel.ts';

/**
 * The array works on pixels raised this far. No weight then brings a finite one within half of it
 * of 0 or of twice it, so those can stand for undefined pixels, and 0 for all outside the image.
 */
const LIFT = 1024;

export type ArrayMode = Pick<ArrayStep, 'isMaximum' | 'ignoresBorder'>;

/** Such a minimum is found upside down, where undefined pixels win and the outside loses. */
export function isUpsideDown({ isMaximum, ignoresBorder }: ArrayMode): boolean {
  return ignoresBorder && !isMaximum;
}

export class Lanes {
  readonly #code: FunctionBuilder;

  constructor(code: FunctionBuilder) {
    this.#code = code;
  }

  of(value: number): Vector {
    return this.#code.splat('s16', value);
  }

  isUndefined(pixels: Vector): Vector {
    return this.#code.apply('equals', pixels, this.of(MINUS_INFINITY));
  }

  alu(name: AluName, a: Vector, b: Vector): Vector {
    const code = this.#code;
    const white = (mask: Vector): Vector => code.apply('and', mask, this.of(WHITE));
    const sum = (value: Vector): Vector =>
      this.#saturate(value, this.isUndefined(code.apply('min', a, b)));
    switch (name) {
      case 'add':
      case 'sub':
        return sum(code.apply(name, a, b));
      case 'rsub':
        return sum(code.apply('sub', b, a));
      case 'absdiff':
        return sum(code.apply('abs', code.apply('sub', a, b)));
      case 'min':
      case 'max':
        return code.apply(name, a, b);
      case 'eq':
        return white(code.apply('equals', a, b));
      case 'gt':
        return white(code.apply('lessThan', b, a));
      case 'lt':
        return white(code.apply('lessThan', a, b));
      case 'keep':
        return code.apply(
          'select',
          code.apply('lessThan', this.of(0), b),
          a,
          this.of(MINUS_INFINITY),
        );
      case 'fill':
        return code.apply('select', this.isUndefined(a), b, a);
    }
  }

  lift(pixels: Vector, mode: ArrayMode): Vector {
    const code = this.#code;
    const [operator, ifUndefined] = isUpsideDown(mode)
      ? (['sub', 2 * LIFT] as const)
      : (['add', 0] as const);
    const lifted = code.apply(operator, this.of(LIFT), pixels);
    return code.apply('select', this.isUndefined(pixels), this.of(ifUndefined), lifted);
  }

  /** Undoes `lift`, on the best of the sums. */
  lower(best: Vector, mode: ArrayMode): Vector {
    const code = this.#code;
    const [a, b] = isUpsideDown(mode) ? [this.of(LIFT), best] : [best, this.of(LIFT)];
    const sum = code.apply('sub', a, b);
    return this.#saturate(sum, code.apply('lessThan', sum, this.of(-LIFT / 2)));
  }

  #saturate(sum: Vector, isUndefined: Vector): Vector {
    const code = this.#code;
    const clamped = code.apply('min', code.apply('max', sum, this.of(-WHITE)), this.of(WHITE));
    return code.apply('select', isUndefined, this.of(MINUS_INFINITY), clamped);
  }
}
