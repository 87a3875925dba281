import {
  type Image,
  type OperationContext,
  type Outcome,
  RecentCache,
  remember,
  type TextFile,
} from '@stripline/core/sdk';
import { FLAG_NAMES } from '../block/kernel.ts';
import { assemble } from '../language/assemble.ts';
import { withLibraryText } from '../language/library.ts';
import type { Program } from '../language/program.ts';
import { bindInputs, imageOf } from '../packing/binding.ts';
import { Machine } from './machine.ts';
import { traceOf } from './trace.ts';

export { outlineOf } from './outline.ts';

/** Compiled forms are found by their block, so a program that comes again must be the same object. */
const programs = new RecentCache<string, Program>(32);

export function programOf(file: TextFile): Program {
  return remember(programs, JSON.stringify(file), () => assemble(withLibraryText(file)));
}

export async function runProgram(
  program: Program,
  images: readonly Image[],
  maxSteps: number,
  context: OperationContext,
): Promise<Outcome> {
  const layers = await bindInputs(program.inputs, images, context);
  const start = { program, size: images[0], layers, maxSteps };
  const machine = new Machine(start, context);
  const traceLines: number[] = [];
  for (let run; (run = await machine.advance());) {
    if (context.wants('trace')) {
      for (const { line } of run.statement.lines) traceLines.push(line.number);
    }
  }
  const { size } = machine.memory;
  const form = { isSigned: program.output.isSigned, room: context.into };
  const output = await imageOf(machine.output, size, form, context);
  const flags = FLAG_NAMES.filter((name) => machine.flags[name]);
  const result = { ...size, ...machine.counts, flags };
  if (!context.wants('trace')) return { output, result };
  return { output, trace: traceOf(start, context), result: { ...result, traceLines } };
}
