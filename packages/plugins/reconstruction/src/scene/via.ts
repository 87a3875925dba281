import { type Box, boxAround, BoxIndex, type Ring } from '@stripline/plugin-layout/geometry';
import { Contour } from '../geometry/contour.ts';
import {
  between,
  boxNear,
  distance,
  meet,
  type Point,
  type Segment,
  segmentsOf,
  sideOf,
} from '../geometry/segment.ts';

/** A merged polygon whose connections must not change. */
export class Via {
  readonly box: Box;
  readonly contour: Contour;
  /** A point strictly inside. */
  readonly witness: Point;

  constructor(rings: readonly Ring[]) {
    this.box = boxAround(rings[0]);
    this.contour = new Contour(rings.flatMap(segmentsOf));
    const y = this.box[1] + 0.5;
    const [left, right] = this.contour
      .within([-Infinity, y, Infinity, y])
      .map(({ from, to }) => between(from, to, (y - from.y) / (to.y - from.y)).x)
      .sort((a, b) => a - b);
    this.witness = { x: (left + right) / 2, y };
  }

  /** Whether any part of a segment lies strictly inside. */
  isEnteredBy(segment: Segment): boolean {
    const touched = this.contour.within(boxNear(segment, 0)).filter((edge) => meet(edge, segment));
    const straddles = (a: Segment, b: Segment): boolean => sideOf(a, b.from) * sideOf(a, b.to) < 0;
    if (touched.some((edge) => straddles(edge, segment) && straddles(segment, edge))) return true;
    // Between the corners that it touches, it is all inside, all outside, or on the border.
    const corners = touched
      .map(({ from }) => from)
      .filter((from) => meet({ from, to: from }, segment));
    const stops = [segment.from, ...corners, segment.to].sort(
      (a, b) => distance(segment.from, a) - distance(segment.from, b),
    );
    return stops.slice(1).some((stop, at) => {
      const middle = between(stops[at], stop, 0.5);
      const isOnBorder = touched.some((edge) => meet(edge, { from: middle, to: middle }));
      return !isOnBorder && this.contour.windingAt(middle) !== 0;
    });
  }

  edgesEntering<Edge extends Segment>(contour: Contour<Edge>): Edge[] {
    return contour.within(this.box).filter((edge) => this.isEnteredBy(edge));
  }
}

export class Vias {
  readonly #vias: readonly Via[];
  readonly #index: BoxIndex;

  constructor(polygons: readonly (readonly Ring[])[]) {
    this.#vias = polygons.map((rings) => new Via(rings));
    this.#index = new BoxIndex(polygons.length, (via) => this.#vias[via].box);
  }

  within(box: Box): Via[] {
    return this.#index.search(...box).map((via) => this.#vias[via]);
  }
}
