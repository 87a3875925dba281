import { roundAway } from '../geometry/rounding.ts';
import type { Cell, Instance, Placement } from './layout.ts';
import { type Path, Paths } from './paths.ts';
import { expectExact } from './units.ts';

const SLACK = 1e-6;

function mapValues<Value>(map: ReadonlyMap<string, Value>, change: (value: Value) => Value) {
  return new Map([...map].map(([key, value]) => [key, change(value)]));
}

/** Multiplies a cell's own lengths and rounds them to the grid. The cells that it calls stay. */
export function scaleCell(cell: Cell, factor: number, onRounding?: () => void): Cell {
  let hasRounded = false;

  function scale(length: number): number {
    const rounded = roundAway(length * factor);
    expectExact(rounded, cell.name);
    if (Math.abs(rounded - length * factor) > SLACK) hasRounded = true;
    return rounded;
  }

  function scaleAll(lengths: ArrayLike<number>): Float64Array {
    const scaled = new Float64Array(lengths.length);
    for (let at = 0; at < lengths.length; at++) scaled[at] = scale(lengths[at]);
    return scaled;
  }

  const scalePath = (path: Path): Path => ({
    ...path,
    spine: scaleAll(path.spine),
    width: scale(path.width),
    startExtension: scale(path.startExtension),
    endExtension: scale(path.endExtension),
  });

  const move = <Item extends Placement>(item: Item): Item => ({
    ...item,
    x: scale(item.x),
    y: scale(item.y),
  });

  function scaleInstance(instance: Instance): Instance {
    if (!instance.repetition) return move(instance);
    const { columnStep: column, rowStep: row } = instance.repetition;
    const columnStep = [column[0] * factor, column[1] * factor] as const;
    const rowStep = [row[0] * factor, row[1] * factor] as const;
    return { ...move(instance), repetition: { ...instance.repetition, columnStep, rowStep } };
  }

  const scaled = {
    name: cell.name,
    polygons: mapValues(cell.polygons, (each) => each.withPoints(scaleAll(each.points))),
    paths: mapValues(cell.paths, (paths) => Paths.of(Array.from(paths, scalePath))),
    labels: cell.labels.map(move),
    instances: cell.instances.map(scaleInstance),
  };
  if (hasRounded) onRounding?.();
  return scaled;
}
