import type { PolygonsBuilder } from '../../geometry/polygons.ts';
import type { Repetition } from '../../model/layout.ts';
import { Draft, openLengthOf } from '../draft.ts';
import type { Cursor } from './cursor.ts';
import { Element } from './element.ts';
import {
  ABSOLUTE,
  DATA_TYPE,
  HEADER_BYTES,
  headerOf,
  PATH_TYPE,
  POINT_BYTES,
  RECORD,
} from './records.ts';

/** Beyond this, coordinates could not stay exact. */
const LARGEST_MAGNIFICATION = 1e6;

const LAYER_HEADER = headerOf(RECORD.layer, DATA_TYPE.short, 2);
const DATATYPE_HEADER = headerOf(RECORD.datatype, DATA_TYPE.short, 2);
const END_HEADER = headerOf(RECORD.endElement, DATA_TYPE.none, 0);
/** Past those first two records, and the header of the third. */
const PLAIN_POINTS_OFFSET = 16;

function layerName(key: number): string {
  return `${key >>> 16}/${key & 0xffff}`;
}

/** Reads the elements of one structure. */
export class StructureReader {
  readonly #draft = new Draft<string>();
  readonly #element = new Element();
  readonly #polygons = new Map<number, PolygonsBuilder>();
  readonly #cursor: Cursor;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  read(): Draft<string> {
    const cursor = this.#cursor;
    for (let type = cursor.next(); type !== RECORD.endStructure; type = cursor.next()) {
      if (type === RECORD.boundary && this.#readPlainBoundary()) continue;
      if (type === RECORD.boundary || type === RECORD.box) this.#readPolygon();
      else if (type === RECORD.path) this.#readPath();
      else if (type === RECORD.text) this.#readLabel();
      else if (type === RECORD.reference) this.#readCall(1);
      else if (type === RECORD.arrayReference) this.#readCall(3);
      else if (type === RECORD.node) this.#element.read(cursor);
      else if (type <= RECORD.structureName) throw cursor.fault('ENDSTR is missing');
      else if (type === RECORD.endElement) throw cursor.fault('an element has no known start');
    }
    return this.#draft;
  }

  #readElement(leastPoints: number): Element {
    const element = this.#element;
    element.read(this.#cursor);
    if (element.points.length >= 2 * leastPoints) return element;
    throw this.#cursor.fault('an element has too few points', element.at);
  }

  /** Nearly all of a large file is LAYER, DATATYPE, XY and ENDEL in turn, so those are read in one go. */
  #readPlainBoundary(): boolean {
    const { view, end: at, bytes } = this.#cursor;
    if (at + PLAIN_POINTS_OFFSET > bytes.length) return false;
    const first = at + PLAIN_POINTS_OFFSET;
    const last = first - HEADER_BYTES + view.getUint16(at + 12) - POINT_BYTES;
    const isPlain =
      view.getInt32(at) === LAYER_HEADER &&
      view.getInt32(at + 6) === DATATYPE_HEADER &&
      bytes[at + 14] === RECORD.points &&
      last >= first + 3 * POINT_BYTES &&
      (last - first) % POINT_BYTES === 0 &&
      last + POINT_BYTES + HEADER_BYTES <= bytes.length &&
      view.getInt32(last + POINT_BYTES) === END_HEADER &&
      view.getInt32(last) === view.getInt32(first) &&
      view.getInt32(last + 4) === view.getInt32(first + 4);
    if (!isPlain) return false;
    const layer = (view.getUint16(at + 4) << 16) | view.getUint16(at + 10);
    const builder = this.#polygons.get(layer) ?? this.#openLayer(layer);
    builder.startPolygon();
    for (let point = first; point < last; point += POINT_BYTES) {
      builder.points.pushPair(view.getInt32(point), view.getInt32(point + 4));
    }
    this.#cursor.end = last + POINT_BYTES + HEADER_BYTES;
    return true;
  }

  #readPolygon(): void {
    const { layer, points } = this.#readElement(1);
    const { items } = points;
    const end = openLengthOf(points);
    if (end < 6) return;
    const builder = this.#polygons.get(layer) ?? this.#openLayer(layer);
    builder.startPolygon();
    for (let at = 0; at < end; at += 2) builder.points.pushPair(items[at], items[at + 1]);
  }

  #openLayer(layer: number): PolygonsBuilder {
    const builder = this.#draft.polygonsOn(layerName(layer));
    this.#polygons.set(layer, builder);
    return builder;
  }

  #readPath(): void {
    const element = this.#readElement(1);
    const { width, pathType } = element;
    const extension = (custom: number): number => {
      if (pathType === PATH_TYPE.custom) return custom;
      return pathType === PATH_TYPE.square ? Math.floor(width / 2) : 0;
    };
    this.#draft.pathsOn(layerName(element.layer)).add({
      spine: element.points.view(),
      width,
      isRound: pathType === PATH_TYPE.round,
      startExtension: extension(element.startExtension),
      endExtension: extension(element.endExtension),
    });
  }

  #readLabel(): void {
    const { placement, layer, text = '', presentation } = this.#readElement(1);
    this.#draft.labels.push({ ...placement, layer: layerName(layer), text, presentation });
  }

  #readCall(points: number): void {
    const cursor = this.#cursor;
    const { placement, at, text: callee, flags, instanceName: name } = this.#readElement(points);
    if (callee === undefined) throw cursor.fault('a reference names no structure', at);
    const { magnification } = placement;
    if (!(magnification > 0 && magnification <= LARGEST_MAGNIFICATION)) {
      throw cursor.fault(`a reference has a magnification of ${magnification}`, at);
    }
    if (flags & ABSOLUTE) {
      cursor.source.warn(`${cursor.source.name}: absolute angles and sizes are taken as relative.`);
    }
    const repetition = points > 1 ? this.#repetition() : undefined;
    this.#draft.calls.push({ ...placement, callee, at, name, repetition });
  }

  #repetition(): Repetition {
    const { columns, rows, points, at } = this.#element;
    if (columns * rows === 0) throw this.#cursor.fault('an array has no columns or rows', at);
    const [x, y, columnsX, columnsY, rowsX, rowsY] = points.items;
    return {
      columns,
      rows,
      columnStep: [(columnsX - x) / columns, (columnsY - y) / columns],
      rowStep: [(rowsX - x) / rows, (rowsY - y) / rows],
    };
  }
}
