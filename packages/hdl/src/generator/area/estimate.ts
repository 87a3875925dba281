// A core's area, from its circuits and with no synthesis.

import type { FloatFormat } from '@stripline/core/passes';
import { type Chip, CHIPS } from '../../flow/chips.ts';
import { type Circuit, rowMemoryOf } from '../circuit/circuit.ts';
import { resamples } from '../circuit/raster.ts';
import type { Unit } from '../circuit/schedule.ts';
import { tapOf, UNREGISTERED } from '../circuit/storage.ts';
import { depthOf } from '../circuit/timing.ts';
import type { Value } from '../circuit/value.ts';
import { circuitsOf, type CoreDesign, type MemoDesign, type PhaseDesign } from '../design.ts';
import { streamBits } from '../verilog/ports.ts';
import { comparisonLogic, operatorCost, switchLogic } from './operators.ts';
import { blockRamsFor, type Cost, type Resources, totalOf } from './resources.ts';

interface Ram {
  readonly depth: number;
  readonly bits: number;
}

/** The chip that a core with no board is measured on. */
const USUAL_CHIP = CHIPS['85k'];
/** The raster's counters, and the flags that frame the output. */
const RASTER_LOGIC = { ecp5: 175, ice40: 180 };
const LATTICE_LOGIC = 70;
const MEMO_LOGIC = 70;
const POINTS_LOGIC = 100;
/** An ECP5 makes a RAM this shallow of look-up tables. */
const DEEPEST_SMALL_RAM = 32;

export function chipOf({ options }: CoreDesign): Chip {
  return options.profile?.chip ?? USUAL_CHIP;
}

function ramCost({ depth, bits }: Ram, chip: Chip): Cost {
  const counters = (chip.family === 'ecp5' ? 3 : 5) * Math.log2(depth);
  if (chip.family === 'ecp5' && depth <= DEEPEST_SMALL_RAM) {
    return { logic: counters + 6 * Math.ceil(depth / 16) * Math.ceil(bits / 4) };
  }
  return { logic: counters, blockRams: blockRamsFor(depth, bits, chip) };
}

function memoRams({ symbol, stage }: MemoDesign): Ram[] {
  const depth = 2 ** symbol.address.length;
  const { bits } = stage.output;
  return [
    { depth, bits: symbol.tag.length + 4 },
    { depth, bits },
    { depth: 2 ** Math.ceil(Math.log2(stage.steps + 2)), bits: 2 * bits },
  ];
}

function ramsOf(design: CoreDesign): Ram[] {
  const { phases, memo } = design;
  const pooled = phases.flatMap(({ circuit }) => rowMemoryOf(circuit) ?? []);
  const pool = pooled.toSorted((a, b) => b.bits - a.bits).slice(0, 1);
  const own = circuitsOf(design).flatMap(({ memories }) =>
    memories.filter((it) => !pooled.includes(it)),
  );
  return [...pool, ...own, ...(memo ? memoRams(memo) : [])];
}

export function ramBitsOf(design: CoreDesign): number {
  return ramsOf(design).reduce((total, { depth, bits }) => total + depth * bits, 0);
}

/** The widest of its operators, and a switch ahead of each operand. */
function unitCost(unit: Unit, costOf: (value: Value) => Cost): Cost {
  const values = [...unit.values()];
  const widest = values.reduce((a, b) => (b.bits > a.bits ? b : a));
  const switches = widest.reads.map((_, side): Cost => {
    const reads = values.map((value) => value.reads[side].value);
    const bits = reads.reduce((total, it) => total + (it.kind === 'constant' ? 0 : it.bits), 0);
    return { logic: (bits / reads.length) * switchLogic(reads.length) + reads.length };
  });
  return totalOf([costOf(widest), ...switches]);
}

/** An iCE40's register takes a cell, unless it is all that its look-up table feeds. */
function registerCells(circuit: Circuit, isFree: (value: Value) => boolean): number {
  const chained = new Set(
    circuit.values.flatMap((reader) =>
      reader.reads.flatMap((read) =>
        circuit.registers.has(read.value) && tapOf(circuit, reader, read) === UNREGISTERED
          ? read.value
          : [],
      ),
    ),
  );
  return [...circuit.registers].reduce((cells, [value, delays]) => {
    const isPacked = depthOf(value) !== undefined || (!isFree(value) && !chained.has(value));
    return cells + value.bits * (delays.length + Number(!isPacked));
  }, 0);
}

/** Synthesis gives the two halves of a compare-and-swap one comparator. */
function swapSavings({ values }: Circuit, chip: Chip): number {
  const places = new Map(values.map((value, at) => [value, at]));
  const keyOf = ({ reads }: Value): string =>
    reads.map(({ value, ahead }) => `${places.get(value)} ${ahead}`).join();
  const withOperator = (operator: string): Value[] =>
    values.filter((it) => it.kind === 'pointwise' && it.operator === operator);
  const minima = new Set(withOperator('min').map(keyOf));
  const twins = withOperator('max').filter((value) => minima.has(keyOf(value)));
  return twins.reduce((total, twin) => total + comparisonLogic(twin, chip), 0);
}

function datapathCost(circuit: Circuit, format: FloatFormat | undefined, chip: Chip): Resources {
  const costOf = (value: Value): Cost => operatorCost(value, format, chip);
  const shared = new Set(circuit.units.flatMap((unit) => [...unit.values()]));
  const flags = new Set(
    circuit.values.flatMap((it) =>
      it.kind === 'choice' ? it.cases.map((each) => JSON.stringify(each)) : [],
    ),
  );
  const isFree = (value: Value): boolean => shared.has(value) || !costOf(value).logic;
  return totalOf([
    ...circuit.values.filter((value) => !shared.has(value)).map(costOf),
    { logic: -0.6 * swapSavings(circuit, chip) },
    ...circuit.units.map((unit) => unitCost(unit, costOf)),
    { logic: 8 * flags.size + (chip.family === 'ice40' ? registerCells(circuit, isFree) : 0) },
  ]);
}

function streamsCost(phase: PhaseDesign, lanes: number, chip: Chip): Cost {
  const { input, output } = streamBits([phase], lanes);
  const lattices = resamples(phase.graph) ? LATTICE_LOGIC : 0;
  return {
    logic:
      RASTER_LOGIC[chip.family] + lattices + (input + output) * (chip.family === 'ecp5' ? 1 : 2),
  };
}

function memoCost(
  { stage, symbol }: MemoDesign,
  format: FloatFormat | undefined,
  chip: Chip,
): Cost {
  const window = stage.values.reduce((bits, it) => bits + (it.kind === 'input' ? it.bits : 0), 0);
  const delays = chip.family === 'ice40' ? 2 * symbol.address.length * stage.steps : 0;
  const table = MEMO_LOGIC + window + symbol.tag.length + delays + 2 * stage.output.bits;
  return totalOf([datapathCost(stage, format, chip), { logic: table }]);
}

/** The core alone, without a board's shell. */
export function estimateResources(design: CoreDesign): Resources {
  const { phases, memo, lanes, options } = design;
  const chip = chipOf(design);
  return totalOf([
    ...phases.map(({ circuit }) => datapathCost(circuit, options.format, chip)),
    ...phases.map((phase) => streamsCost(phase, lanes, chip)),
    ...ramsOf(design).map((ram) => ramCost(ram, chip)),
    memo ? memoCost(memo, options.format, chip) : {},
    { logic: options.flags.points === undefined ? 0 : POINTS_LOGIC },
  ]);
}
