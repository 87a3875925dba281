import { inputError, lookUp } from '@stripline/core/sdk';
import { someOf } from './layers.ts';
import { type Cell, DEFAULT_MAX_SHAPES, type Layout } from './layout.ts';
import { copiesIn } from './transform.ts';

/** A cell and all that it calls, callees first. */
export function cellsUnder(top: Cell): Cell[] {
  const cells = new Set<Cell>();
  const visit = (cell: Cell): void => {
    if (cells.has(cell)) return;
    for (const instance of cell.instances) visit(instance.cell);
    cells.add(cell);
  };
  visit(top);
  return [...cells];
}

/** For each cell, the sum of `own` over everything that it draws. Nothing is expanded. */
export function flatTotals(cells: readonly Cell[], own: (cell: Cell) => number): Map<Cell, number> {
  const totals = new Map<Cell, number>();
  for (const cell of cells) {
    let total = own(cell);
    for (const each of cell.instances) total += copiesIn(each) * lookUp(totals, each.cell);
    totals.set(cell, total);
  }
  return totals;
}

/** A cell's own shapes, on the given layers or on all. */
export function shapeCount({ polygons, paths }: Cell, layers?: readonly string[]): number {
  return [...polygons, ...paths]
    .filter(([layer]) => layers?.includes(layer) ?? true)
    .reduce((sum, [, { count }]) => sum + count, 0);
}

/** Refuses work that would make more than the layout's limit of shapes, or of like things. */
export function expectWithinLimit(layout: Layout, count: number, what: string, each = 1): void {
  const limit = (layout.maxShapes ?? DEFAULT_MAX_SHAPES) * each;
  if (count <= limit) return;
  const [counted, allowed] = [count, limit].map((value) => value.toLocaleString('en'));
  throw inputError(
    'too-many-shapes',
    `Expanding the layout would make ${counted} ${what}, over the limit of ${allowed}.`,
    'Choose a smaller --cell or fewer layers, or raise the limit with --max-shapes.',
  );
}

/** The cells that no other calls: those that may be the top. */
export function uncalledCells({ cells }: Layout): Cell[] {
  const called = new Set(cells.flatMap(({ instances }) => instances.map(({ cell }) => cell)));
  return cells.filter((cell) => !called.has(cell));
}

function findCell(layout: Layout, name: string): Cell {
  const cell = layout.cells.find((each) => each.name === name);
  if (cell) return cell;
  const tops = someOf(uncalledCells(layout).map((each) => each.name));
  const message = `--cell: the layout has no cell "${name}".`;
  throw inputError('no-such-cell', message, `The uncalled cells are ${tops}.`);
}

/** The named cell; else the file's own top; else the uncalled cell that draws the most shapes. */
export function chooseTop(layout: Layout, name?: string, warn?: (message: string) => void): Cell {
  if (name !== undefined) return findCell(layout, name);
  if (layout.top) return layout.top;
  const candidates = uncalledCells(layout);
  const shapes = flatTotals(layout.cells, shapeCount);
  // Of equals the last wins, since our writers put the top last.
  const top = candidates.reduce((best, cell) =>
    lookUp(shapes, cell) >= lookUp(shapes, best) ? cell : best,
  );
  if (candidates.length > 1) {
    warn?.(
      `${candidates.length} cells are uncalled. "${top.name}" has the most shapes, ` +
        'and is taken as the top; --cell picks another.',
    );
  }
  return top;
}

/** Rebuilds every cell. `change` gets each with its instances already leading to the new cells. */
export function mapCells(layout: Layout, change: (cell: Cell, original: Cell) => Cell): Layout {
  const changed = new Map<Cell, Cell>();
  for (const cell of layout.cells) {
    const instances = cell.instances.map((each) => ({ ...each, cell: lookUp(changed, each.cell) }));
    changed.set(cell, change({ ...cell, instances }, cell));
  }
  return { ...layout, cells: [...changed.values()], top: layout.top && changed.get(layout.top) };
}

/** Gives out names, each once. A repeat gets a number. */
export class UniqueNames {
  readonly #repeats = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    for (const name of taken) this.#repeats.set(name, 1);
  }

  take(wanted: string): string {
    let name = wanted;
    while (this.#repeats.has(name)) {
      this.#repeats.set(wanted, lookUp(this.#repeats, wanted) + 1);
      name = `${wanted}_${this.#repeats.get(wanted)}`;
    }
    this.#repeats.set(name, 1);
    return name;
  }
}
