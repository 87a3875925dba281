import { remember, sumOf } from '@stripline/core/sdk';
import type { Cluster, Routes } from '../cluster.ts';
import { assemble, type Assembly } from './assemble.ts';
import { immediate, type Instruction, type Opcode, type Place } from './instruction.ts';
import { type Schedule, scheduleCluster } from './segments.ts';

/** Clocks spent waiting for the accumulator. A `row` runs once a row, and not once a pixel. */
const INTERLOCKS: Partial<Record<Opcode, number>> = { store: 3, emit: 3, multiply: 1, row: -1 };

export interface FoldedProgram extends Assembly, Pick<Schedule, 'rings' | 'halo'> {
  /** The words of memory that its line buffers take, for each column of a strip. */
  readonly ringRows: number;
  readonly clocksPerPixel: number;
}

function instruction(opcode: Opcode, place: Place): Instruction {
  return { opcode, place, weight: 1, evenOnly: false };
}

/** Run on a strip of one pixel, it reads x and y, four bytes each, into the first two cells. */
export const ORIGIN_LOADER: readonly Instruction[] = [
  instruction('row', immediate(0)),
  ...[0, 1].flatMap((cell) => [
    instruction('load', { source: 'input' }),
    ...[1, 2, 3].flatMap(() => [
      instruction('multiply', immediate(0x100)),
      instruction('add', { source: 'input' }),
    ]),
    instruction('store', { source: 'cell', cell }),
  ]),
];

function build(cluster: Cluster, routes: Routes): FoldedProgram {
  const schedule = scheduleCluster(cluster);
  const assembly = assemble(cluster, schedule, routes);
  const { rings, halo } = schedule;
  const clocks = assembly.instructions.map(({ opcode }) => 1 + (INTERLOCKS[opcode] ?? 0));
  return {
    ...assembly,
    rings,
    halo,
    ringRows: [...rings.values()].reduce((total, bits) => total + 2 ** bits, 0),
    clocksPerPixel: sumOf(clocks),
  };
}

const programs = new WeakMap<Cluster, Map<string, FoldedProgram>>();

/** The microcode of a cluster. The planner asks for the same one many times over. */
export function foldedProgram(cluster: Cluster, routes: Routes): FoldedProgram {
  const key = [routes.loads.keys(), routes.stores, routes.emitted]
    .map((nodes) => Array.from(nodes, ({ id }) => id).join())
    .join('/');
  const known = remember(programs, cluster, () => new Map<string, FoldedProgram>());
  const planes = Array.from(routes.loads.values(), ({ plane }) => plane.id).join();
  return remember(known, `${key}/${planes}`, () => build(cluster, routes));
}
