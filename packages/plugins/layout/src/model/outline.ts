// The outline of a path, as a ring to be filled by the non-zero rule.

import { roundAway } from '../geometry/rounding.ts';
import type { Path } from './paths.ts';

const SLACK = 1e-9;

interface Leg {
  /** Where it starts. */
  readonly x: number;
  readonly y: number;
  /** A unit vector. */
  readonly ux: number;
  readonly uy: number;
  readonly length: number;
}

/** A lone point is a leg of no length, pointing right. */
function legsOf(spine: readonly number[]): Leg[] {
  const legs: Leg[] = [];
  for (let at = 2; at < spine.length; at += 2) {
    const [x, y] = [spine[at - 2], spine[at - 1]];
    const length = Math.hypot(spine[at] - x, spine[at + 1] - y);
    legs.push({ x, y, ux: (spine[at] - x) / length, uy: (spine[at + 1] - y) / length, length });
  }
  return legs.length > 0 ? legs : [{ x: spine[0], y: spine[1], ux: 1, uy: 0, length: 0 }];
}

function reversed({ x, y, ux, uy, length }: Leg): Leg {
  const end = { x: Math.round(x + ux * length), y: Math.round(y + uy * length) };
  return { ...end, ux: -ux, uy: -uy, length };
}

/** Draws a path's right side, from start to end. Done both ways, that is the whole outline. */
class Pen {
  readonly ring: number[] = [];
  readonly #half: number;
  /** The largest angle between two points of an arc, or 0 where nothing is round. */
  readonly #arcStep: number;

  constructor({ width, isRound }: Path, circlePoints: number) {
    this.#half = width / 2;
    this.#arcStep = isRound ? (2 * Math.PI) / circlePoints : 0;
  }

  drawSide(legs: readonly Leg[], extension: number): void {
    const [first] = legs;
    if (this.#arcStep > 0) this.#arc(first, first, Math.PI);
    else {
      this.#point(first, first, -extension, -this.#half);
      this.#point(first, first, -extension, this.#half);
    }
    for (let at = 1; at < legs.length; at++) this.#joint(legs[at - 1], legs[at]);
  }

  /** Offsets are rounded, and not points, so that a wire's width is the same everywhere. */
  #point({ x, y }: Leg, { ux, uy }: Leg, ahead: number, right: number): void {
    this.ring.push(x + roundAway(ux * ahead + uy * right), y + roundAway(uy * ahead - ux * right));
  }

  /** Anticlockwise, to end on the right of `leg`. */
  #arc(centre: Leg, leg: Leg, angle: number): void {
    const steps = Math.ceil(angle / this.#arcStep - SLACK);
    for (let step = steps; step >= 0; step--) {
      const short = (angle * step) / steps;
      this.#point(centre, leg, -this.#half * Math.sin(short), this.#half * Math.cos(short));
    }
  }

  #joint(before: Leg, after: Leg): void {
    const half = this.#half;
    const sine = before.ux * after.uy - before.uy * after.ux;
    const cosine = before.ux * after.ux + before.uy * after.uy;
    const isStraight = Math.abs(sine) < SLACK;
    if (isStraight && cosine > 0) return;
    // How far past the corner the two sides meet. It is negative inside the bend.
    const mitre = isStraight ? Infinity : (half * sine) / (1 + cosine);
    if (mitre > 0 && this.#arcStep > 0) {
      this.#arc(after, after, Math.abs(Math.atan2(sine, cosine)));
    } else if (mitre > half + SLACK) {
      this.#point(after, before, half, half);
      this.#point(after, after, -half, half);
    } else if (-mitre > Math.min(before.length, after.length) + half + SLACK) {
      // The legs are too short for their sides to meet, so go by way of the spine.
      this.#point(after, before, 0, half);
      this.#point(after, after, 0, 0);
      this.#point(after, after, 0, half);
    } else this.#point(after, before, mitre, half);
  }
}

export function outlineOf(path: Path, circlePoints: number): number[] {
  const legs = legsOf(Array.from(path.spine));
  const pen = new Pen(path, circlePoints);
  pen.drawSide(legs, path.startExtension);
  pen.drawSide(legs.map(reversed).reverse(), path.endExtension);
  return pen.ring;
}
