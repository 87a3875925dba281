import { BoxIndex } from './box.ts';
import type { Edges } from './edges.ts';
import { countBelow } from './sort.ts';

/** Casts rays to the left, from inside a region to its boundary. */
export class LeftRay {
  readonly #edges: Edges;
  /** Only an edge that runs down has the inside on its right. */
  readonly #falling: number[] = [];
  readonly #index: BoxIndex;

  /** `heights` are those of the rays to come. Only the edges that reach one are indexed. */
  constructor(boundary: Edges, heights: ArrayLike<number>) {
    const { x0, y0, x1, y1, count } = boundary;
    this.#edges = boundary;
    const sorted = Float64Array.from(heights).sort();
    for (let edge = 0; edge < count; edge++) {
      const isMet = y1[edge] < y0[edge] && sorted[countBelow(sorted, y1[edge])] < y0[edge];
      if (isMet) this.#falling.push(edge);
    }
    this.#index = new BoxIndex(this.#falling.length, (item) => {
      const edge = this.#falling[item];
      return [x0[edge], y0[edge], x1[edge], y1[edge]];
    });
  }

  /** The first edge met from just above and to the left of a point. That place must be inside. */
  firstEdge(x: number, y: number): number {
    const edges = this.#edges;
    for (let reach = 64; Number.isFinite(reach); reach *= 4) {
      let nearest = -1;
      for (const item of this.#index.search(x - reach, y, x, y)) {
        const edge = this.#falling[item];
        if (edges.y0[edge] === y || edges.sideOf(edge, x, y) <= 0) continue;
        if (nearest < 0 || this.#isRightOf(edge, nearest)) nearest = edge;
      }
      // A slanted edge may be found by its box long before the ray reaches it.
      if (nearest >= 0 && edges.sideOf(nearest, x - reach, y) <= 0) return nearest;
    }
    throw new Error(`Nothing encloses the point ${x}, ${y}.`);
  }

  /** For edges that share a range of heights, and do not cross. */
  #isRightOf(a: number, b: number): boolean {
    const edges = this.#edges;
    const { x0, y0, x1, y1 } = edges;
    const atBottom =
      y1[a] >= y1[b] ? edges.sideOf(b, x1[a], y1[a]) : -edges.sideOf(a, x1[b], y1[b]);
    const atTop = y0[a] <= y0[b] ? edges.sideOf(b, x0[a], y0[a]) : -edges.sideOf(a, x0[b], y0[b]);
    return (atBottom || atTop) > 0;
  }
}
