import { lookUp, type Target } from '@stripline/core/sdk';
import { fracture, type FractureRules } from '../../geometry/fracture.ts';
import { Polygons } from '../../geometry/polygons.ts';
import { roundAway } from '../../geometry/rounding.ts';
import { numbersOfLayer } from '../../model/layers.ts';
import {
  type Cell,
  DEFAULT_CIRCLE_POINTS,
  type Instance,
  type Label,
  type Layout,
  type Placement,
} from '../../model/layout.ts';
import { outlineOf } from '../../model/outline.ts';
import type { Path } from '../../model/paths.ts';
import { gdsLayerNames } from '../names.ts';
import type { LayoutOptions } from '../options.ts';
import { RecordOutput, unwritable } from './output.ts';
import { INSTANCE_NAME_PROPERTY, MIRRORED, PATH_TYPE, RECORD } from './records.ts';

const VERSION = 600;
const LARGEST_ARRAY_SIDE = 0x7fff;
/** Two dates of six fields each. Zeros make the output repeatable. */
const NO_DATES = Array.from({ length: 12 }, () => 0);

type LayerNumbers = readonly number[];

function pathTypeOf({ isRound, width, startExtension, endExtension }: Path): number {
  if (isRound) return PATH_TYPE.round;
  if (startExtension !== endExtension) return PATH_TYPE.custom;
  if (startExtension === 0) return PATH_TYPE.flush;
  return startExtension === Math.floor(width / 2) ? PATH_TYPE.square : PATH_TYPE.custom;
}

class LibraryWriter {
  readonly #output = new RecordOutput();
  readonly #layout: Layout;
  readonly #rules: FractureRules;
  readonly #layers: ReadonlyMap<string, LayerNumbers>;

  constructor(layout: Layout, rules: FractureRules) {
    this.#layout = layout;
    this.#rules = rules;
    const names = [...gdsLayerNames(layout)];
    this.#layers = new Map(names.map(([layer, name]) => [layer, numbersOfLayer(name) ?? []]));
  }

  *write(): Generator<Uint8Array> {
    const output = this.#output;
    const { dbu, cells, top } = this.#layout;
    output.shorts(RECORD.header, VERSION);
    output.shorts(RECORD.beginLibrary, ...NO_DATES);
    output.text(RECORD.libraryName, 'LIB');
    output.reals(RECORD.units, dbu, Number((dbu * 1e-6).toPrecision(12)));
    for (const cell of cells) if (cell !== top) yield* this.#structure(cell);
    if (top) yield* this.#structure(top);
    output.empty(RECORD.endLibrary);
    output.flush();
    yield* output.chunks;
  }

  *#structure({ name, polygons, paths, labels, instances }: Cell): Generator<Uint8Array> {
    const output = this.#output;
    output.shorts(RECORD.beginStructure, ...NO_DATES);
    output.text(RECORD.structureName, name);
    for (const [layer, shapes] of polygons) yield* this.#boundaries(layer, shapes);
    for (const [layer, wires] of paths) for (const path of wires) yield* this.#path(layer, path);
    for (const label of labels) this.#label(label);
    for (const instance of instances) this.#reference(instance);
    output.empty(RECORD.endStructure);
  }

  #startShape(type: number, layer: string, datatypeRecord: number = RECORD.datatype): void {
    const [number, datatype] = lookUp(this.#layers, layer);
    this.#output.empty(type);
    this.#output.shorts(RECORD.layer, number);
    this.#output.shorts(datatypeRecord, datatype);
  }

  *#boundaries(layer: string, polygons: Polygons): Generator<Uint8Array> {
    const output = this.#output;
    for (const ring of fracture(polygons, this.#rules)) {
      this.#startShape(RECORD.boundary, layer);
      output.points(ring, true);
      output.empty(RECORD.endElement);
      if (output.chunks.length > 0) yield* output.chunks.splice(0);
    }
  }

  *#path(layer: string, path: Path): Generator<Uint8Array> {
    const output = this.#output;
    if (path.spine.length < 4 || path.spine.length > 2 * this.#rules.maxVertices) {
      const outline = outlineOf(path, this.#layout.circlePoints ?? DEFAULT_CIRCLE_POINTS);
      return yield* this.#boundaries(layer, Polygons.of([[outline]]));
    }
    const pathType = pathTypeOf(path);
    this.#startShape(RECORD.path, layer);
    output.shorts(RECORD.pathType, pathType);
    output.long(RECORD.width, path.width);
    if (pathType === PATH_TYPE.custom) {
      output.long(RECORD.startExtension, path.startExtension);
      output.long(RECORD.endExtension, path.endExtension);
    }
    output.points(path.spine);
    output.empty(RECORD.endElement);
  }

  #label(label: Label): void {
    const output = this.#output;
    this.#startShape(RECORD.text, label.layer, RECORD.textType);
    if (label.presentation !== undefined) output.flags(RECORD.presentation, label.presentation);
    this.#orientation(label);
    output.points([label.x, label.y]);
    output.text(RECORD.string, label.text);
    output.empty(RECORD.endElement);
  }

  #reference(instance: Instance): void {
    const output = this.#output;
    const { cell, x, y, name, repetition } = instance;
    const points = [x, y];
    output.empty(repetition ? RECORD.arrayReference : RECORD.reference);
    output.text(RECORD.referenceName, cell.name);
    this.#orientation(instance);
    if (repetition) {
      const { columns, rows, columnStep, rowStep } = repetition;
      if (Math.max(columns, rows) > LARGEST_ARRAY_SIDE) {
        throw unwritable(`an array of ${columns} by ${rows}`, 'Add --flatten, or write CIF.');
      }
      output.shorts(RECORD.columnsAndRows, columns, rows);
      points.push(x + roundAway(columns * columnStep[0]), y + roundAway(columns * columnStep[1]));
      points.push(x + roundAway(rows * rowStep[0]), y + roundAway(rows * rowStep[1]));
    }
    output.points(points);
    if (name !== undefined) {
      output.shorts(RECORD.propertyAttribute, INSTANCE_NAME_PROPERTY);
      output.text(RECORD.propertyValue, name);
    }
    output.empty(RECORD.endElement);
  }

  #orientation({ isMirrored, magnification, angle }: Placement): void {
    if (!isMirrored && magnification === 1 && angle === 0) return;
    this.#output.flags(RECORD.transformFlags, isMirrored ? MIRRORED : 0);
    if (magnification !== 1) this.#output.reals(RECORD.magnification, magnification);
    if (angle !== 0) this.#output.reals(RECORD.angle, angle);
  }
}

export function write(layout: Layout, target: Target, { maxVertices }: LayoutOptions) {
  const onRounding = (): void =>
    target.warn(`${target.name}: splitting a polygon moved a slanted edge by under one unit.`);
  return new LibraryWriter(layout, { maxVertices, onRounding }).write();
}
