import {
  type Box,
  BoxIndex,
  NumberList,
  polygonArea,
  polygonPerimeter,
  type Polygons,
} from '@stripline/plugin-layout/geometry';
import { decompose } from './decompose.ts';
import { isVertical, type Line, verticalAt, xAt } from './line.ts';
import { pointAt, sharedBorder, touch, type Trapezoid } from './trapezoid.ts';

type PairVisitor = (own: number, other: number) => void;

/**
 * A merged layer that finds which of its polygons touch what. It indexes them as trapezoids: a
 * supply net's own box would cover the chip, but its pieces are as small as its wires.
 */
export class Region {
  readonly polygons: Polygons;
  /** Four numbers for each piece. Most pieces are their boxes. */
  readonly #boxes: NumberList;
  readonly #owners: NumberList;
  readonly #slanted = new Map<number, Trapezoid>();
  #index: BoxIndex | undefined;

  constructor(polygons: Polygons) {
    this.polygons = polygons;
    this.#boxes = new NumberList(polygons.vertexCount);
    this.#owners = new NumberList(polygons.count);
    for (let polygon = 0; polygon < polygons.count; polygon++) {
      if (this.#addIfRectangle(polygon)) continue;
      decompose(polygons, polygon, (left, right, bottom, top) =>
        this.#add(polygon, left, right, bottom, top),
      );
    }
  }

  areaOf(polygon: number): number {
    return polygonArea(this.polygons.ringsOf(polygon));
  }

  perimeterOf(polygon: number): number {
    return polygonPerimeter(this.polygons.ringsOf(polygon));
  }

  /** A polygon that holds a grid point, edges included. */
  polygonAt(x: number, y: number): number | undefined {
    const piece = this.#search([x, y, x, y]).find((each) =>
      touch(this.#trapezoid(each), pointAt(x, y)),
    );
    return piece === undefined ? undefined : this.#owners.items[piece];
  }

  /** Visits each pair of polygons that share a point, perhaps more than once. */
  eachContact(other: Region, visit: PairVisitor): void {
    this.#eachTouchingPiece(other, (own, theirs) =>
      visit(this.#owners.items[own], other.#owners.items[theirs]),
    );
  }

  /** Visits each stretch of border between a polygon and one of a layer that does not overlap it. */
  eachBorder(other: Region, visit: (own: number, other: number, length: number) => void): void {
    this.#eachTouchingPiece(other, (own, theirs) => {
      const length = sharedBorder(this.#trapezoid(own), other.#trapezoid(theirs));
      if (length > 0) visit(this.#owners.items[own], other.#owners.items[theirs], length);
    });
  }

  #eachTouchingPiece(other: Region, visit: PairVisitor): void {
    // The layer with fewer pieces does the asking.
    if (other.#owners.length < this.#owners.length) {
      return other.#eachTouchingPiece(this, (theirs, own) => visit(own, theirs));
    }
    const areBoxes = this.#slanted.size + other.#slanted.size === 0;
    for (let own = 0; own < this.#owners.length; own++) {
      for (const theirs of other.#search(this.#boxOf(own))) {
        if (areBoxes || touch(this.#trapezoid(own), other.#trapezoid(theirs))) visit(own, theirs);
      }
    }
  }

  #search([left, bottom, right, top]: Box): number[] {
    this.#index ??= new BoxIndex(this.#owners.length, (piece) => this.#boxOf(piece));
    return this.#index.search(left, bottom, right, top);
  }

  #boxOf(piece: number): Box {
    const { items } = this.#boxes;
    return [items[4 * piece], items[4 * piece + 1], items[4 * piece + 2], items[4 * piece + 3]];
  }

  #trapezoid(piece: number): Trapezoid {
    const [left, bottom, right, top] = this.#boxOf(piece);
    return (
      this.#slanted.get(piece) ?? { left: verticalAt(left), right: verticalAt(right), bottom, top }
    );
  }

  #addIfRectangle(polygon: number): boolean {
    const { points, ringStarts, firstRings } = this.polygons;
    const start = ringStarts[firstRings[polygon]];
    if (ringStarts[firstRings[polygon + 1]] !== start + 8) return false;
    for (let from = start + 6, to = start; to < start + 8; from = to, to += 2) {
      if (points[from] !== points[to] && points[from + 1] !== points[to + 1]) return false;
    }
    const [x0, y0, x1, y1] = [
      points[start],
      points[start + 1],
      points[start + 4],
      points[start + 5],
    ];
    this.#boxes.pushPair(Math.min(x0, x1), Math.min(y0, y1));
    this.#boxes.pushPair(Math.max(x0, x1), Math.max(y0, y1));
    this.#owners.push(polygon);
    return true;
  }

  #add(polygon: number, left: Line, right: Line, bottom: number, top: number): void {
    if (!isVertical(left) || !isVertical(right)) {
      this.#slanted.set(this.#owners.length, { left, right, bottom, top });
    }
    this.#boxes.pushPair(Math.floor(Math.min(xAt(left, bottom), xAt(left, top))), bottom);
    this.#boxes.pushPair(Math.ceil(Math.max(xAt(right, bottom), xAt(right, top))), top);
    this.#owners.push(polygon);
  }
}
