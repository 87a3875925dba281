// How far each input edge may move, in each direction: the paper's safety factor. The paper gives a
// polygon the whole gap to its neighbour, which lets two of them collide. Here each takes half.

import { DIRECTIONS, STEP_X, STEP_Y, stepLength } from '../geometry/directions.ts';
import { boxNear, distance, type Gap, gapBetween, sideOf } from '../geometry/segment.ts';
import type { Outline, Scene } from '../scene/scene.ts';
import type { Via } from '../scene/via.ts';

/** Parts of one ring are noise to each other, and no obstacle, within so many reaches along it. */
const NOISE_REACHES = 4;

export class Leeway {
  /** For each edge, the furthest that it may move at all. */
  readonly reach: Float64Array;
  readonly #safety: Float64Array;

  /** `astride` are the vias that the ring passes through already. */
  constructor(outline: Outline, scene: Scene, astride: ReadonlySet<Via>) {
    const { length } = outline.input.edges;
    this.reach = new Float64Array(length).fill(outline.reach);
    this.#safety = new Float64Array(length * DIRECTIONS).fill(Infinity);
    this.#avoidItself(outline, scene);
    this.#avoidOthers(outline, scene, astride);
  }

  limit(edge: number, direction: number): number {
    return Math.min(this.reach[edge], this.#safety[edge * DIRECTIONS + direction]);
  }

  /** The narrowest band that the edge may move in. */
  narrowest(edge: number): number {
    let width = Infinity;
    for (let direction = 0; direction < DIRECTIONS / 2; direction++) {
      width = Math.min(width, this.limit(edge, direction) + this.limit(edge, direction + 4));
    }
    return width;
  }

  /** Lets an edge go only `room` along a gap. An edge in contact with anything stays as it is. */
  #avoid(edge: number, { from, to, length }: Gap, room: number): void {
    if (length === 0) this.reach[edge] = 0;
    if (room >= this.reach[edge]) return;
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const towards = STEP_X[direction] * (to.x - from.x) + STEP_Y[direction] * (to.y - from.y);
      const cosine = towards / (length * stepLength(direction));
      const at = edge * DIRECTIONS + direction;
      if (cosine > 1e-9) this.#safety[at] = Math.min(this.#safety[at], Math.max(0, room) / cosine);
    }
  }

  #avoidItself({ input, reach }: Outline, scene: Scene): void {
    const { edges } = input;
    const along = new Float64Array(edges.length + 1);
    edges.forEach(({ from, to }, edge) => (along[edge + 1] = along[edge] + distance(from, to)));
    const perimeter = along[edges.length];
    edges.forEach((segment, edge) => {
      for (const other of input.search(boxNear(segment, 2 * reach + scene.largestClearance))) {
        const [first, last] = [Math.min(edge, other), Math.max(edge, other)];
        if (Math.min(along[last + 1] - along[first], perimeter) <= NOISE_REACHES * reach) continue;
        const gap = gapBetween(segment, edges[other]);
        const here = along[edge] + distance(segment.from, gap.from);
        const apart = Math.abs(along[other] + distance(edges[other].from, gap.to) - here);
        if (Math.min(apart, perimeter - apart) <= NOISE_REACHES * reach + gap.length) continue;
        const { minWidth, minSpace } = scene.rules;
        const clearance = sideOf(segment, gap.to) > 0 ? minWidth : minSpace;
        this.#avoid(edge, gap, (gap.length - clearance) / 2);
      }
    });
  }

  #avoidOthers(outline: Outline, scene: Scene, astride: ReadonlySet<Via>): void {
    outline.input.edges.forEach((segment, edge) => {
      const box = boxNear(segment, 2 * outline.reach + scene.largestClearance);
      for (const neighbour of scene.neighbours(outline, box)) {
        for (const other of neighbour.input.within(box)) {
          const gap = gapBetween(segment, other);
          this.#avoid(edge, gap, (gap.length - scene.clearance(outline, neighbour)) / 2);
        }
      }
      for (const via of scene.vias.within(boxNear(segment, outline.reach))) {
        for (const other of astride.has(via) ? [] : via.contour.edges) {
          const gap = gapBetween(segment, other);
          // A via stays still, so the whole gap is free. One that is touched must be left to the guard.
          if (gap.length > 0) this.#avoid(edge, gap, gap.length);
        }
      }
    });
  }
}
