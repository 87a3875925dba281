// The one-pass scores of Wu, Lim and Yang, "Object Tracking Benchmark".

import { inputError, type OperationContext, rowsKind, times } from '@stripline/core/sdk';
import { type Box, centreOf, overlapOf } from '@stripline/plugin-images';

const THRESHOLDS = times(21, (index) => index / 20);
const NEAR_PIXELS = 20;

export const boxFrom = ([x, y, width, height]: readonly number[]): Box => ({ x, y, width, height });

/** A box that is empty or NaN marks a hidden target. */
function isVisible({ x, y, width, height }: Box): boolean {
  return width > 0 && height > 0 && !Number.isNaN(x + y);
}

function unusable(message: string): Error {
  return inputError(
    'file-damaged',
    message,
    'Give a line of x,y,w,h for each frame, with w and h above 0.',
  );
}

export class Score {
  readonly #name: string;
  readonly #truth: readonly Box[];
  #frames = 0;
  #scored = 0;
  #successes = 0;
  #near = 0;

  private constructor(name: string, truth: readonly Box[]) {
    this.#name = name;
    this.#truth = truth;
  }

  static async against(name: string, context: OperationContext): Promise<Score> {
    const rows: (readonly number[])[] = [];
    for await (const some of await context.read(name, rowsKind)) {
      for (const row of some) rows.push(row);
    }
    const odd = rows.findIndex(({ length }) => length !== 4);
    if (odd >= 0) throw unusable(`Box ${odd + 1} of ${name} has ${rows[odd].length} numbers.`);
    const truth = rows.map(boxFrom);
    if (!truth.some(isVisible)) throw unusable(`${name} holds no usable box.`);
    return new Score(name, truth);
  }

  /** Scores the next frame, and gives its true box unless the target is hidden. */
  add(box: Box): Box | undefined {
    const truth = this.#truth.at(this.#frames++);
    if (!truth || !isVisible(truth)) return undefined;
    const [overlap, ours, theirs] = [overlapOf(box, truth), centreOf(box), centreOf(truth)];
    this.#scored++;
    this.#successes += THRESHOLDS.filter((threshold) => overlap > threshold).length;
    this.#near += Number(Math.hypot(ours.x - theirs.x, ours.y - theirs.y) <= NEAR_PIXELS);
    return truth;
  }

  finish(context: OperationContext): Record<'successAuc' | 'precision20', number> {
    if (this.#scored === 0) {
      throw unusable(`${this.#name} holds no usable box up to frame ${this.#frames}, the last.`);
    }
    if (this.#scored < this.#frames || this.#truth.length > this.#frames) {
      context.warn(
        `${this.#name} has ${this.#truth.length} boxes for ${this.#frames} frames. The scores are over ${this.#scored} of them.`,
      );
    }
    return {
      successAuc: this.#successes / (this.#scored * THRESHOLDS.length),
      precision20: this.#near / this.#scored,
    };
  }
}
