import type { Figure, Node } from '@stripline/core/passes';
import { lookUp, SAMPLE_TYPES, type SampleType } from '@stripline/core/sdk';
import type { FunctionBuilder, Int } from '@stripline/core/vector';
import { HEADER, HEADER_WORDS, POINTER_BYTES, REGIONS } from './commands.ts';
import { emitMargins } from './emit-margins.ts';
import { emitReduction } from './emit-reduction.ts';
import { SlidingRow } from './emit-slides.ts';
import { StepEmitter } from './emit-step.ts';
import type { RowContext } from './emit-values.ts';
import { LONGEST_SLIDE } from './join-loops.ts';
import { type Loop, partsOf, type RowBuffer } from './plan.ts';
import { bytesOfType, type Selection, selectLanes, typeFor } from './select-lanes.ts';

/** Pixels per step: one vector of the narrowest type in use. */
function stepOf(
  code: FunctionBuilder,
  loop: Loop,
  selections: ReadonlyMap<Node, Selection>,
): number {
  const stores = partsOf(loop).flatMap(({ reads, writes }) => [
    ...writes.map(({ store }) => store),
    ...[...reads.values()].filter(({ stride }) => stride > 1).map(({ source }) => source.store),
  ]);
  const lanes = [...selections.values(), ...stores].map(({ type }) => code.laneCount(type));
  return Math.max(loop.feeder ? LONGEST_SLIDE + 1 : 0, ...lanes);
}

/** A row whose every use is wider is widened once, before it slides, and not once for each tap. */
function slidingType(
  buffer: RowBuffer,
  { members, reads }: Loop,
  selections: ReadonlyMap<Node, Selection>,
): SampleType {
  const uses = members.filter(({ operands }) =>
    operands.some((operand) => reads.get(operand)?.source.store === buffer),
  );
  const widths = uses.map((use) => bytesOfType(lookUp(selections, use).type));
  return typeFor(SAMPLE_TYPES[buffer.type], widths.length > 0 ? Math.min(...widths) : 1);
}

/** Reads a command. */
function openRow(
  code: FunctionBuilder,
  loop: Loop,
  figures: readonly Figure[],
): RowContext & { width: Int } {
  const [command, regions] = [code.parameter('pointer'), code.parameter('pointer')];
  const word = (index: number): Int => code.loadInt('s32', command, 4 * index);
  const pointers = [...loop.writes, ...loop.sources].map((line, index) => {
    const entry = code.advance(
      regions,
      code.scalar('mul', word(HEADER_WORDS + 2 * index), POINTER_BYTES),
    );
    return [
      line,
      code.advance(code.loadPointer(entry), word(HEADER_WORDS + 2 * index + 1)),
    ] as const;
  });
  const constants = code.loadPointer(regions, REGIONS.constants * POINTER_BYTES);
  const selections = new Map(partsOf(loop).flatMap((part) => [...selectLanes(part)]));
  const step = stepOf(code, loop, selections);
  const slid = (loop.feeder?.writes ?? []).flatMap(({ store }) =>
    store.kind === 'buffer' ? store : [],
  );
  return {
    code,
    pointers: new Map(pointers),
    scalars: new Map(
      figures.map((figure, index) => [figure, code.loadInt('s32', constants, 4 * index)]),
    ),
    selections,
    sliding: new Map(
      slid.map((buffer) => [
        buffer,
        new SlidingRow(code, buffer, slidingType(buffer, loop, selections), step),
      ]),
    ),
    left: word(HEADER.x),
    y: word(HEADER.y),
    width: word(HEADER.width),
    step,
  };
}

/** The last step backs up to end with the row, so nothing is ever written past an output. */
function emitSteps(row: RowContext, loop: Loop, width: Int): void {
  const { code, step } = row;
  const lastStart = code.scalar('max', code.scalar('sub', width, step), 0);
  code.for(0, width, step, (x) =>
    new StepEmitter(row, loop, code.scalar('min', x, lastStart)).store(),
  );
}

/** Makes pixels `start` to `end`, a whole number of steps. The feeder runs one step ahead. */
function emitSlidingRun(
  row: RowContext,
  loop: Loop,
  feeder: Loop,
  [start, end, width]: readonly Int[],
): void {
  const { code, step } = row;
  const sliding = [...row.sliding.values()];
  const feed = (x: Int): void => {
    const { values } = new StepEmitter(row, feeder, x);
    for (const each of sliding) {
      each.setNext((type, part) => values.get(each.buffer.node, type, part));
    }
  };
  const advance = (): void => sliding.forEach((each) => each.advance());
  const make = (x: Int): void => {
    new StepEmitter(row, loop, x).store();
    advance();
  };

  code.for(
    code.scalar('max', code.scalar('sub', start, step), 0),
    code.scalar('add', start, 1),
    step,
    (x) => {
      feed(x);
      code.when(code.scalar('equals', x, 0), () => sliding.forEach((each) => each.startRow()));
      advance();
    },
  );
  const lastStart = code.scalar('sub', width, step);
  code.for(start, code.scalar('min', end, lastStart), step, (x) => {
    feed(code.scalar('add', x, step));
    make(x);
  });
  code.when(code.scalar('equals', end, width), () => {
    for (const each of sliding) each.endRow();
    make(lastStart);
  });
}

/** A row that is no whole number of steps takes two runs: two steps from its left, and the rest. */
function emitSlidingSteps(row: RowContext, loop: Loop, feeder: Loop, width: Int): void {
  const { code, step } = row;
  const spare = code.scalar('and', width, step - 1);
  const [start, end] = [code.variable(code.int(0)), code.variable(code.int(2 * step))];
  code.when(code.scalar('equals', spare, 0), () => code.assign(end, width));
  code.for(0, code.scalar('min', code.scalar('add', spare, 1), 2), 1, () => {
    emitSlidingRun(row, loop, feeder, [start, end, width]);
    code.assign(start, code.scalar('add', spare, step));
    code.assign(end, width);
  });
}

/** Writes the function that makes one row of a loop. It takes a command and the table of regions. */
export function emitLoop(code: FunctionBuilder, loop: Loop, figures: readonly Figure[]): void {
  const row = openRow(code, loop, figures);
  const { pointers, width } = row;
  const { reducer, feeder, sources, writes } = loop;
  if (reducer) {
    const source = { pointer: lookUp(pointers, sources[0]), type: sources[0].store.type, width };
    return emitReduction(code, reducer, source, lookUp(pointers, writes[0]));
  }
  if (feeder) emitSlidingSteps(row, loop, feeder, width);
  else emitSteps(row, loop, width);
  for (const write of writes) {
    if (write.store.kind === 'buffer') {
      emitMargins(code, write.store, lookUp(pointers, write), width);
    }
  }
}
