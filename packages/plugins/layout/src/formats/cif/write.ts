import { greatestCommonDivisor, inputError, lookUp, remember } from '@stripline/core/sdk';
import { fracture } from '../../geometry/fracture.ts';
import type { Ring } from '../../geometry/polygons.ts';
import { tidy } from '../../geometry/rounding.ts';
import { ownPolygons } from '../../model/flatten.ts';
import { chooseTop, expectWithinLimit, UniqueNames } from '../../model/hierarchy.ts';
import { layersIn, numbersOfLayer } from '../../model/layers.ts';
import type { Cell, Instance, Layout } from '../../model/layout.ts';
import { scaleCell } from '../../model/scale.ts';
import { copiesIn, directionOf, expandArray } from '../../model/transform.ts';
import { cifCellNames, cifLayerNames } from '../names.ts';
import { CIF_UNIT } from './symbol.ts';

/** The length of a direction at an odd angle, which is then good to 1e-9 radians. */
const DIRECTION_LENGTH = 1e9;
/** Magnified cells are copied, and nested magnifications could multiply the copies without end. */
const MOST_COPIES = 100_000;

function inLowestTerms(a: number, b: number): string {
  const divisor = greatestCommonDivisor(a, b);
  return `${a / divisor} ${b / divisor}`;
}

/** The scale that makes one CIF unit one database unit. */
function scaleFor(dbu: number): string {
  const ratio = tidy(dbu / CIF_UNIT);
  let below = 1;
  while (below < 1e9 && !Number.isInteger(tidy(ratio * below))) below *= 10;
  return inLowestTerms(Math.round(ratio * below), below);
}

function inOctal(character: string): string {
  const codes = [...Buffer.from(character)];
  return codes.map((code) => `\\${code.toString(8).padStart(3, '0')}`).join('');
}

function quote(text: string): string {
  if (/^[\w$.]+$/.test(text)) return text;
  return `"${text.replaceAll(/["\\]/g, '\\$&').replaceAll(/[;\p{Cc}]/gu, inOctal)}"`;
}

function isBox(ring: Ring): boolean {
  if (ring.length !== 8) return false;
  const runsAlong = (axis: number): boolean =>
    ring[axis] === ring[2 + axis] &&
    ring[3 - axis] === ring[5 - axis] &&
    ring[4 + axis] === ring[6 + axis] &&
    ring[7 - axis] === ring[1 - axis];
  return runsAlong(0) || runsAlong(1);
}

function shapeCommand(ring: Ring): string {
  const [width, height] = [Math.abs(ring[4] - ring[0]), Math.abs(ring[5] - ring[1])];
  // A box with an odd side has its centre off the grid.
  if (isBox(ring) && width % 2 === 0 && height % 2 === 0) {
    return `B ${width} ${height} ${(ring[0] + ring[4]) / 2} ${(ring[1] + ring[5]) / 2};\n`;
  }
  let command = 'P';
  for (let at = 0; at < ring.length; at += 2) {
    command += `${at > 0 && at % 16 === 0 ? '\n ' : ''} ${ring[at]} ${ring[at + 1]}`;
  }
  return `${command};\n`;
}

function callCommand(symbol: number, { x, y, angle, isMirrored, name }: Instance): string {
  const [cosine, sine] = directionOf(angle).map((part) => Math.round(part * DIRECTION_LENGTH));
  const steps = [
    isMirrored ? ' MY' : '',
    angle === 0 ? '' : ` R ${inLowestTerms(cosine, sine)}`,
    x === 0 && y === 0 ? '' : ` T ${x} ${y}`,
  ];
  return `${name === undefined ? '' : `91 ${quote(name)};\n`}C ${symbol}${steps.join('')};\n`;
}

class CifWriter {
  readonly #layout: Layout;
  readonly #cellNames: ReadonlyMap<Cell, string>;
  readonly #layerNames: ReadonlyMap<string, string>;
  readonly #copyNames: UniqueNames;
  /** The symbol of each cell at each magnification, since a call cannot magnify. */
  readonly #symbols = new Map<Cell, Map<number, number>>();
  #symbolCount = 0;
  #callCount = 0;

  constructor(layout: Layout) {
    this.#layout = layout;
    this.#cellNames = cifCellNames(layout);
    this.#layerNames = cifLayerNames(layout);
    this.#copyNames = new UniqueNames(this.#cellNames.values());
  }

  *write(): Generator<string> {
    yield '(Written by Stripline);\n';
    for (const cell of this.#layout.cells) yield* this.#symbolOf(cell, 1);
    yield `C ${yield* this.#symbolOf(chooseTop(this.#layout), 1)};\nE\n`;
  }

  /** Writes the symbol if it is new, after those that it calls. Returns its number. */
  *#symbolOf(cell: Cell, magnification: number): Generator<string, number> {
    const sizes = remember(this.#symbols, cell, () => new Map<number, number>());
    const known = sizes.get(magnification);
    if (known !== undefined) return known;
    const callees: number[] = [];
    for (const instance of cell.instances) {
      this.#callCount += copiesIn(instance);
      const size = tidy(magnification * instance.magnification);
      callees.push(yield* this.#symbolOf(instance.cell, size));
    }
    expectWithinLimit(this.#layout, this.#callCount, 'calls');
    sizes.set(magnification, this.#nextNumber());
    const name = lookUp(this.#cellNames, cell);
    yield `DS ${this.#symbolCount} ${scaleFor(this.#layout.dbu)};\n`;
    yield `9 ${magnification === 1 ? name : this.#copyNames.take(name)};\n`;
    yield* this.#contents(cell, magnification, callees);
    yield 'DF;\n';
    return this.#symbolCount;
  }

  #nextNumber(): number {
    if (this.#symbolCount < this.#layout.cells.length + MOST_COPIES) return ++this.#symbolCount;
    const message = `CIF cannot magnify, and would need over ${MOST_COPIES} copies of cells.`;
    throw inputError('not-representable', message, 'Add --flatten, or write GDSII.');
  }

  *#contents(cell: Cell, magnification: number, callees: readonly number[]): Generator<string> {
    const outlines = layersIn([cell]).map(
      (layer) => [layer, ownPolygons(this.#layout, cell, layer)] as const,
    );
    const plain: Cell = { ...cell, polygons: new Map(outlines), paths: new Map() };
    const { polygons, labels, instances } =
      magnification === 1 ? plain : scaleCell(plain, magnification);
    for (const [layer, shapes] of polygons) {
      yield this.#layerCommand(layer);
      for (const ring of fracture(shapes, { maxVertices: Infinity })) yield shapeCommand(ring);
    }
    for (const [at, { layer, text, x, y }] of labels.entries()) {
      if (layer !== labels[at - 1]?.layer) yield this.#layerCommand(layer);
      yield `94 ${quote(text)} ${x} ${y};\n`;
    }
    for (const [at, instance] of instances.entries()) {
      for (const copy of expandArray(instance)) yield callCommand(callees[at], copy);
    }
  }

  #layerCommand(layer: string): string {
    const numbers = numbersOfLayer(layer);
    return `L ${numbers ? `L${numbers.join('D')}` : lookUp(this.#layerNames, layer)};\n`;
  }
}

export function write(layout: Layout): Iterable<string> {
  return new CifWriter(layout).write();
}
