import { remember } from '@stripline/core/sdk';
import type { NumberList } from '../geometry/number-list.ts';
import { PolygonsBuilder } from '../geometry/polygons.ts';
import type { Cell, Instance, Label } from '../model/layout.ts';
import { PathsBuilder } from '../model/paths.ts';

/** Deeper than any real design, and shallow enough to walk by recursion. */
const DEEPEST_HIERARCHY = 500;

/** An instance whose cell is not yet known. `at` is its offset in the file. */
export interface Call<Callee> extends Omit<Instance, 'cell'> {
  readonly callee: Callee;
  readonly at: number;
}

/** A cell that is being read. */
export class Draft<Callee> {
  readonly labels: Label[] = [];
  readonly calls: Call<Callee>[] = [];
  readonly #polygons = new Map<string, PolygonsBuilder>();
  readonly #paths = new Map<string, PathsBuilder>();

  get hasShapes(): boolean {
    return this.#polygons.size + this.#paths.size > 0;
  }

  polygonsOn(layer: string): PolygonsBuilder {
    return remember(this.#polygons, layer, () => new PolygonsBuilder());
  }

  pathsOn(layer: string): PathsBuilder {
    return remember(this.#paths, layer, () => new PathsBuilder());
  }

  contents(): Omit<Cell, 'name' | 'instances'> {
    return {
      polygons: new Map([...this.#polygons].map(([layer, each]) => [layer, each.build()])),
      paths: new Map([...this.#paths].map(([layer, each]) => [layer, each.build()])),
      labels: this.labels,
    };
  }
}

/** How many of a ring's numbers are left without its last point, if that repeats the first. */
export function openLengthOf({ items, length }: NumberList): number {
  const isClosed = items[0] === items[length - 2] && items[1] === items[length - 1];
  return isClosed ? length - 2 : length;
}

export function instanceOf<Callee>(call: Call<Callee>, cell: Cell): Instance {
  const { callee: _callee, at: _at, ...placement } = call;
  return { ...placement, cell };
}

/** The chain of calls being followed, which must neither loop nor grow too deep. */
export class CallChain<Key> {
  readonly #open: Key[] = [];
  readonly #depths = new WeakMap<Cell, number>();
  readonly #describe: (key: Key) => string;
  readonly #refuse: (at: number, cause: string) => Error;

  constructor(describe: (key: Key) => string, refuse: (at: number, cause: string) => Error) {
    this.#describe = describe;
    this.#refuse = refuse;
  }

  /** Makes the cell for `key`, which is called at offset `at`. */
  enter(key: Key, at: number, make: () => Cell): Cell {
    const earlier = this.#open.indexOf(key);
    if (earlier >= 0) {
      const cycle = [...this.#open.slice(earlier), key].map(this.#describe);
      if (cycle.length > 8) cycle.splice(4, cycle.length - 6, '...');
      throw this.#refuse(at, `the calls form a cycle: ${cycle.join(' > ')}`);
    }
    this.#expectDepth(this.#open.push(key), at);
    const cell = make();
    this.#open.pop();
    const below = cell.instances.reduce(
      (deepest, each) => Math.max(deepest, this.#depths.get(each.cell) ?? 0),
      0,
    );
    this.#depths.set(cell, below + 1);
    this.#expectDepth(below + 1, at);
    return cell;
  }

  #expectDepth(depth: number, at: number): void {
    if (depth <= DEEPEST_HIERARCHY) return;
    throw this.#refuse(at, `cells are nested more than ${DEEPEST_HIERARCHY} deep`);
  }
}
