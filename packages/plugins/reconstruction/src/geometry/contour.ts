import { type Box, BoxIndex } from '@stripline/plugin-layout/geometry';
import { boxNear, type Point, type Segment, sideOf } from './segment.ts';

/** Up to this many edges, looking at each is quicker than an index. */
const FEW_EDGES = 24;

/** 1 or -1 if an edge passes to the right of a point, rising or falling; else 0. */
function windingOf(edge: Segment, point: Point): number {
  const rises = edge.to.y > point.y;
  if (rises === edge.from.y > point.y) return 0;
  const turn = Math.sign(sideOf(edge, point));
  return rises === turn > 0 ? turn : 0;
}

/** The edges of one or more rings, which have the inside on their left, and a way to search them. */
export class Contour<Edge extends Segment = Segment> {
  readonly edges: readonly Edge[];
  #index: BoxIndex | undefined;

  constructor(edges: readonly Edge[]) {
    this.edges = edges;
  }

  /** The numbers of the edges whose boxes touch `box`. */
  search([left, bottom, right, top]: Box): number[] {
    const { edges } = this;
    if (edges.length > FEW_EDGES) {
      this.#index ??= new BoxIndex(edges.length, (edge) => boxNear(edges[edge], 0));
      return this.#index.search(left, bottom, right, top);
    }
    const found: number[] = [];
    edges.forEach(({ from, to }, edge) => {
      if (Math.max(from.x, to.x) < left || Math.min(from.x, to.x) > right) return;
      if (Math.max(from.y, to.y) >= bottom && Math.min(from.y, to.y) <= top) found.push(edge);
    });
    return found;
  }

  within(box: Box): Edge[] {
    return this.search(box).map((edge) => this.edges[edge]);
  }

  /** How often the rings wind anticlockwise round a point. */
  windingAt(point: Point): number {
    const crossed = this.within([point.x, point.y, Infinity, point.y]);
    return crossed.reduce((sum, edge) => sum + windingOf(edge, point), 0);
  }
}
