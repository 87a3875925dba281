import { DIRECTIONS, isOnAngle, nearestDirection } from '../geometry/directions.ts';
import { between, distance, type Point, type Segment } from '../geometry/segment.ts';
import type { Leeway } from './leeway.ts';

/** In a band narrower than this, in database units, no staircase fits. */
const NARROWEST_BAND = 2.5;
const MOST_STEPS_TO_AN_EDGE = 4096;
const SLACK = 1e-9;

/**
 * A ring as short steps. Slanted edges are cut small enough for each step to fit in a band, so that
 * the same runs that straighten noise make a staircase of a long slope. Indices wrap round.
 */
export class Samples {
  readonly count: number;
  readonly #points: Point[] = [];
  /** For the step from each point to the next: its input edge, and whether that stays as it is. */
  readonly #edges: number[] = [];
  readonly #kept: boolean[] = [];
  readonly #limits: Float64Array;

  constructor(input: readonly Segment[], leeway: Leeway, angles: 45 | 90) {
    input.forEach((segment, edge) => {
      const band = leeway.narrowest(edge);
      const length = distance(segment.from, segment.to);
      const wanted = isOnAngle(segment, angles) ? 1 : Math.ceil((4 * length) / band);
      const isKept = band < NARROWEST_BAND || wanted > MOST_STEPS_TO_AN_EDGE;
      const steps = isKept ? 1 : wanted;
      for (let step = 0; step < steps; step++) {
        this.#points.push(between(segment.from, segment.to, step / steps));
        this.#edges.push(edge);
        this.#kept.push(isKept);
      }
    });
    this.count = this.#points.length;
    this.#limits = new Float64Array(this.count * DIRECTIONS).fill(Infinity);
    for (let step = 0; step < this.count; step++) {
      if (!this.#kept[step]) this.#limitEnds(step, leeway);
    }
  }

  point(index: number): Point {
    return this.#points[index % this.count];
  }

  edgeOf(step: number): number {
    return this.#edges[step % this.count];
  }

  isKept(step: number): boolean {
    return this.#kept[step % this.count];
  }

  limit(index: number, direction: number): number {
    return this.#limits[(index % this.count) * DIRECTIONS + direction];
  }

  mayMove(index: number, to: Point): boolean {
    const from = this.point(index);
    const direction = nearestDirection(to.x - from.x, to.y - from.y);
    return distance(from, to) <= this.limit(index, direction) + SLACK;
  }

  #limitEnds(step: number, leeway: Leeway): void {
    const limits = this.#limits;
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const limit = leeway.limit(this.#edges[step], direction);
      const start = step * DIRECTIONS + direction;
      const end = (start + DIRECTIONS) % limits.length;
      limits[start] = Math.min(limits[start], limit);
      limits[end] = Math.min(limits[end], limit);
    }
  }
}
