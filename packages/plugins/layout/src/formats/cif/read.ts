import { lookUp, type Source } from '@stripline/core/sdk';
import { NumberList } from '../../geometry/number-list.ts';
import { tidy } from '../../geometry/rounding.ts';
import { mapCells, UniqueNames } from '../../model/hierarchy.ts';
import { canonicalLayer } from '../../model/layers.ts';
import { type Cell, createCell, type Instance, type Layout } from '../../model/layout.ts';
import { scaleCell } from '../../model/scale.ts';
import { FINEST_UNIT, unitDividing } from '../../model/units.ts';
import type { LayoutOptions } from '../options.ts';
import { applyExtension } from './extensions.ts';
import {
  addBox,
  addFlash,
  addPolygon,
  findShapeFault,
  readPlacement,
  wireOf,
} from './primitives.ts';
import { Scanner } from './scanner.ts';
import { CIF_UNIT, CifSymbol } from './symbol.ts';
import { SymbolTable } from './symbol-table.ts';

function isPlain({ x, y, angle, isMirrored, repetition }: Instance): boolean {
  return x === 0 && y === 0 && angle === 0 && !isMirrored && !repetition;
}

class CifReader {
  readonly #scanner: Scanner;
  readonly #options: LayoutOptions;
  readonly #table: SymbolTable;
  readonly #numbers = new NumberList();
  readonly #complaints = new Set<string>();
  /** The commands outside any symbol, and their calls, which bind at once. */
  readonly #outer: CifSymbol;
  readonly #drawn: Instance[] = [];
  #symbol: CifSymbol;

  constructor(scanner: Scanner, options: LayoutOptions) {
    this.#scanner = scanner;
    this.#options = options;
    this.#table = new SymbolTable(scanner);
    this.#symbol = this.#outer = new CifSymbol(-1, CIF_UNIT, options.wireEnds);
  }

  read(): Layout {
    const scanner = this.#scanner;
    let command = scanner.nextCommand();
    for (; command !== undefined && command !== 'E'; command = scanner.nextCommand()) {
      this.#run(command);
    }
    if (this.#symbol !== this.#outer) {
      throw scanner.fault(`the file ends inside symbol ${this.#symbol.number}`);
    }
    if (command === undefined) this.#warn('E is missing, so the file may be cut short');
    return this.#finish();
  }

  /** Says each thing once, with the line where it first arose. */
  #warn(complaint: string, at = this.#scanner.commandAt): void {
    if (this.#complaints.has(complaint)) return;
    this.#complaints.add(complaint);
    const { source } = this.#scanner;
    source.warn(`${source.name}, line ${this.#scanner.lineOf(at)}: ${complaint}.`);
  }

  #run(command: string): void {
    const scanner = this.#scanner;
    if (command === 'B' || command === 'P' || command === 'W' || command === 'R') {
      this.#draw(command);
    } else if (command === 'L') {
      this.#symbol.layer = canonicalLayer(scanner.layerName());
      scanner.endCommand();
    } else if (command === 'C') this.#call();
    else if (command === 'D') this.#define(scanner.letter());
    else if (command >= '0' && command <= '9') {
      const complaint = applyExtension(scanner.userText(), this.#symbol);
      if (complaint) this.#warn(complaint);
    } else throw scanner.fault(`no command starts with "${command}"`);
  }

  #draw(command: string): void {
    const [symbol, numbers] = [this.#symbol, this.#numbers];
    this.#scanner.integers(numbers);
    const fault = findShapeFault(command, numbers);
    if (fault) throw this.#scanner.fault(fault);
    const { layer } = symbol;
    if (layer === undefined) this.#warn('shapes with no layer are skipped');
    else if (command === 'B') addBox(symbol.polygonsOn(layer), numbers);
    else if (command === 'P') addPolygon(symbol.polygonsOn(layer), numbers);
    else if (command === 'W') symbol.pathsOn(layer).add(wireOf(numbers, symbol));
    else addFlash(symbol.polygonsOn(layer), numbers, this.#options.circlePoints);
  }

  #call(): void {
    const [scanner, symbol] = [this.#scanner, this.#symbol];
    const callee = scanner.integer();
    const call = { ...readPlacement(scanner), ...symbol.nextCall, callee, at: scanner.commandAt };
    symbol.nextCall = {};
    if (symbol === this.#outer) this.#drawn.push(...this.#table.bind([call]));
    else symbol.calls.push(call);
  }

  #define(letter: string | undefined): void {
    const scanner = this.#scanner;
    const isInside = this.#symbol !== this.#outer;
    if (letter === 'F') {
      if (!isInside) throw scanner.fault('DF has no DS');
      if (this.#table.define(this.#symbol)) this.#warn('a symbol is defined again, with no DD');
      this.#symbol = this.#outer;
      return scanner.endCommand();
    }
    if (letter !== 'S' && letter !== 'D') throw scanner.fault('D must start DS, DF or DD');
    if (isInside) throw scanner.fault(`symbol ${this.#symbol.number} has no DF`);
    scanner.integers(this.#numbers);
    const { length } = this.#numbers;
    const [number, above = 1, below = 1] = this.#numbers.view();
    if (letter === 'D') {
      if (length !== 1) throw scanner.fault('DD takes one number');
      return this.#table.deleteFrom(number);
    }
    if ((length !== 1 && length !== 3) || above <= 0 || below <= 0) {
      throw scanner.fault('DS takes a number, and a scale of two positive numbers');
    }
    this.#symbol = new CifSymbol(number, (CIF_UNIT * above) / below, this.#options.wireEnds);
  }

  /** The cell that the top-level commands draw, if they draw anything. */
  #bindTop(): Cell | undefined {
    const [outer, instances] = [this.#outer, this.#drawn];
    const hasContents = outer.hasShapes || outer.labels.length > 0;
    if (!hasContents && instances.length === 1 && isPlain(instances[0])) return instances[0].cell;
    if (!outer.hasShapes && instances.length === 0 && this.#table.cells.size > 0) return undefined;
    const top = createCell(outer.name ?? 'TOP', { ...outer.contents(), instances });
    this.#table.cells.set(top, outer);
    return top;
  }

  #finish(): Layout {
    const draws = this.#outer.hasShapes || this.#drawn.length > 0;
    this.#table.bindRemaining(
      draws ? ({ at }) => this.#warn('an undrawn symbol calls an undefined one', at) : undefined,
    );
    const top = this.#bindTop();
    const units = [...this.#table.cells.values()].map(({ unit }) => unit);
    const dbu = unitDividing([...new Set(units)]) ?? FINEST_UNIT;
    const { source } = this.#scanner;
    const onRounding = (): void =>
      source.warn(`${source.name}: points off the grid of ${dbu} µm are rounded to it.`);
    const names = new UniqueNames();
    return mapCells({ dbu, cells: [...this.#table.cells.keys()], top }, (cell, original) => {
      const factor = tidy(lookUp(this.#table.cells, original).unit / dbu);
      return { ...scaleCell(cell, factor, onRounding), name: names.take(cell.name) };
    });
  }
}

export function read(bytes: Buffer, source: Source, options: LayoutOptions): Layout {
  return new CifReader(new Scanner(bytes, source), options).read();
}
