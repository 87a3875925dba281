import { BoxIndex } from './box.ts';
import type { Polygons } from './polygons.ts';
import { side } from './predicates.ts';

/** Directed edges. The winding number on an edge's left exceeds that on its right by `weight`. */
export class Edges {
  x0: Float64Array;
  y0: Float64Array;
  x1: Float64Array;
  y1: Float64Array;
  weight: Float64Array;
  count = 0;

  constructor(capacity = 8) {
    // One allocation costs much less than five.
    const whole = new Float64Array(5 * capacity);
    const column = (at: number): Float64Array => whole.subarray(at * capacity, (at + 1) * capacity);
    this.x0 = column(0);
    this.y0 = column(1);
    this.x1 = column(2);
    this.y1 = column(3);
    this.weight = column(4);
  }

  static of(polygons: Polygons): Edges {
    return new Edges(polygons.vertexCount).addPolygons(polygons);
  }

  /** An edge of no length is left out. */
  add(x0: number, y0: number, x1: number, y1: number, weight = 1): void {
    if (x0 === x1 && y0 === y1) return;
    if (this.count === this.x0.length) this.#grow();
    const edge = this.count++;
    this.x0[edge] = x0;
    this.y0[edge] = y0;
    this.x1[edge] = x1;
    this.y1[edge] = y1;
    this.weight[edge] = weight;
  }

  /** The ring that lies from `start` to `end` in `points`. */
  addRing(points: ArrayLike<number>, start: number, end: number, weight = 1): void {
    for (let from = end - 2, to = start; to < end; from = to, to += 2) {
      this.add(points[from], points[from + 1], points[to], points[to + 1], weight);
    }
  }

  addPolygons({ points, ringStarts, ringCount }: Polygons, weight = 1): this {
    for (let ring = 0; ring < ringCount; ring++) {
      this.addRing(points, ringStarts[ring], ringStarts[ring + 1], weight);
    }
    return this;
  }

  addEdges({ x0, y0, x1, y1, weight, count }: Edges, factor = 1): void {
    for (let edge = 0; edge < count; edge++) {
      this.add(x0[edge], y0[edge], x1[edge], y1[edge], weight[edge] * factor);
    }
  }

  /** Positive if a point lies to the left of an edge's line, negative if to the right, else 0. */
  sideOf(edge: number, x: number, y: number): number {
    return side(this.x0[edge], this.y0[edge], this.x1[edge], this.y1[edge], x, y);
  }

  isSlanted(edge: number): boolean {
    return this.x0[edge] !== this.x1[edge] && this.y0[edge] !== this.y1[edge];
  }

  isRectilinear(): boolean {
    for (let edge = 0; edge < this.count; edge++) if (this.isSlanted(edge)) return false;
    return true;
  }

  index(): BoxIndex {
    const { x0, y0, x1, y1 } = this;
    return new BoxIndex(this.count, (edge) => [x0[edge], y0[edge], x1[edge], y1[edge]]);
  }

  #grow(): void {
    const larger = new Edges(2 * this.count + 8);
    for (const column of ['x0', 'y0', 'x1', 'y1', 'weight'] as const) {
      larger[column].set(this[column]);
      this[column] = larger[column];
    }
  }
}

/** Says from a point's winding number whether it is inside. It must be false for 0. */
export type FillRule = (winding: number) => boolean;
