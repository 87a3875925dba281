import { nextId } from '../graph/build.ts';
import type { Figure } from '../graph/node.ts';
import type { Range } from '../graph/range.ts';

/** One number for a whole image. It can be an operand of later stages, or a figure of the result. */
export class Scalar {
  /** For compilers. */
  readonly figure: Figure;

  constructor(figure: Figure) {
    this.figure = figure;
  }

  /**
   * A number that the host computes from scalars, with any arithmetic. For later stages it must be
   * an integer within `range`, which is checked on every run.
   */
  static derive(
    scalars: readonly Scalar[],
    compute: (...values: number[]) => number,
    range: Range,
  ): Scalar {
    const operands = scalars.map(({ figure }) => figure);
    return new Scalar({ kind: 'derived', id: nextId(), operands, compute, range });
  }

  get range(): Range {
    return this.figure.range;
  }

  /** `Scalar.derive` for this scalar alone. */
  derive(compute: (value: number) => number, range: Range): Scalar {
    return Scalar.derive([this], compute, range);
  }
}
