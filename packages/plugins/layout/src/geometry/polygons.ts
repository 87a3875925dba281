import { type Box, boxAround, cornersOf } from './box.ts';
import { NumberList } from './number-list.ts';

/** x, y pairs. The first point is not repeated. */
export type Ring = ArrayLike<number>;

/** Positive for an anticlockwise ring. */
export function ringArea(ring: Ring): number {
  let twice = 0;
  for (let at = 2; at + 2 < ring.length; at += 2) {
    twice +=
      (ring[at] - ring[0]) * (ring[at + 3] - ring[1]) -
      (ring[at + 2] - ring[0]) * (ring[at + 1] - ring[1]);
  }
  return twice / 2;
}

/** In database units. */
export function ringPerimeter(ring: Ring): number {
  let length = 0;
  for (let from = ring.length - 2, to = 0; to < ring.length; from = to, to += 2) {
    length += Math.hypot(ring[to] - ring[from], ring[to + 1] - ring[from + 1]);
  }
  return length;
}

/** Of an outline and its holes, which run the other way. */
export function polygonArea(rings: readonly Ring[]): number {
  return rings.reduce((sum, ring) => sum + ringArea(ring), 0);
}

/** Round an outline and each of its holes. */
export function polygonPerimeter(rings: readonly Ring[]): number {
  return rings.reduce((sum, ring) => sum + ringPerimeter(ring), 0);
}

/** Polygons with holes, packed in three arrays. Coordinates are whole database units. */
export class Polygons {
  /** Every ring's x, y pairs. */
  readonly points: Float64Array;
  /** Where each ring starts in `points`, and where the last ends. */
  readonly ringStarts: Uint32Array;
  /** Each polygon's first ring, which is its outline; then the number of rings. */
  readonly firstRings: Uint32Array;
  /**
   * The polygons are valid by the OGC's rules, and meet at points at most. Outlines run
   * anticlockwise and holes clockwise, with no collinear vertex.
   */
  readonly isMerged: boolean;

  constructor(
    points: Float64Array,
    ringStarts: Uint32Array,
    firstRings: Uint32Array,
    isMerged = false,
  ) {
    this.points = points;
    this.ringStarts = ringStarts;
    this.firstRings = firstRings;
    this.isMerged = isMerged;
  }

  /** Each polygon is its outline and then its holes. */
  static of(polygons: Iterable<readonly Ring[]>, { isMerged = false } = {}): Polygons {
    const builder = new PolygonsBuilder();
    for (const rings of polygons) builder.addPolygon(rings);
    return builder.build({ isMerged });
  }

  static ofBoxes(boxes: Iterable<Box>): Polygons {
    const builder = new PolygonsBuilder();
    for (const box of boxes) builder.addPolygon([cornersOf(box)]);
    return builder.build();
  }

  get count(): number {
    return this.firstRings.length - 1;
  }

  get ringCount(): number {
    return this.ringStarts.length - 1;
  }

  get holeCount(): number {
    return this.ringCount - this.count;
  }

  get vertexCount(): number {
    return this.points.length / 2;
  }

  ring(index: number): Float64Array {
    return this.points.subarray(this.ringStarts[index], this.ringStarts[index + 1]);
  }

  /** The outline, then the holes. */
  ringsOf(polygon: number): Float64Array[] {
    const rings = [];
    for (let ring = this.firstRings[polygon]; ring < this.firstRings[polygon + 1]; ring++) {
      rings.push(this.ring(ring));
    }
    return rings;
  }

  *[Symbol.iterator](): Generator<Float64Array[]> {
    for (let polygon = 0; polygon < this.count; polygon++) yield this.ringsOf(polygon);
  }

  box(): Box {
    return boxAround(this.points);
  }

  /** Of merged polygons. */
  area(): number {
    let area = 0;
    for (let ring = 0; ring < this.ringCount; ring++) area += ringArea(this.ring(ring));
    return area;
  }

  /** The same rings, through other points. */
  withPoints(points: Float64Array): Polygons {
    return new Polygons(points, this.ringStarts, this.firstRings);
  }
}

/** Collects rings into packed polygons. */
export class PolygonsBuilder {
  readonly points: NumberList;
  readonly #ringStarts = new NumberList();
  readonly #firstRings = new NumberList();

  /** `vertices` is how many to make room for. */
  constructor(vertices = 4) {
    this.points = new NumberList(2 * vertices);
  }

  /** The points that follow are a new polygon's outline. */
  startPolygon(): void {
    this.#firstRings.push(this.#ringStarts.length);
    this.startHole();
  }

  startHole(): void {
    this.#ringStarts.push(this.points.length);
  }

  addPolygon(rings: readonly Ring[]): void {
    this.#firstRings.push(this.#ringStarts.length);
    for (const ring of rings) {
      this.startHole();
      for (let at = 0; at < ring.length; at += 2) this.points.pushPair(ring[at], ring[at + 1]);
    }
  }

  /** Pass `isMerged` only for polygons that keep its promise. */
  build({ isMerged = false } = {}): Polygons {
    const ringStarts = closedBy(this.#ringStarts, this.points.length);
    const firstRings = closedBy(this.#firstRings, this.#ringStarts.length);
    return new Polygons(this.points.view(), ringStarts, firstRings, isMerged);
  }
}

function closedBy(starts: NumberList, end: number): Uint32Array {
  const closed = new Uint32Array(starts.length + 1);
  closed.set(starts.view());
  closed[starts.length] = end;
  return closed;
}
