import {
  type Frames,
  type Image,
  type OperationContext,
  type Outcome,
  sameShape,
} from '@stripline/core/sdk';
import type { Program } from '../language/program.ts';
import { loadMemories } from './inputs.ts';
import { Machine } from './machine.ts';

export { oneStepProgram } from '../language/one-step.ts';
export { parseProgram } from '../language/parse.ts';
export { outlineOf } from './outline.ts';

/** The program runs again as the frames are read, so that memory does not grow with their number. */
async function* replay(machine: Machine, { body }: Program): Frames {
  for await (const { image } of machine.run(body)) yield { ...image, data: image.data.slice() };
}

/** The caller's earlier output, if it can take this one. */
function roomIn(into: Image | undefined, memories: readonly Image[]): Int16Array | undefined {
  if (!into || !sameShape(into, { ...memories[0], type: 's16' })) return undefined;
  const isInput = memories.some(({ data }) => data.buffer === into.data.buffer);
  return isInput ? undefined : (into.data as Int16Array);
}

export async function runProgram(
  program: Program,
  images: readonly Image[],
  maxSteps: number,
  context: OperationContext,
): Promise<Outcome> {
  const memories = loadMemories(images);
  const machine = new Machine(memories, maxSteps, context, roomIn(context.into, memories));
  const traceLines: number[] = [];
  for await (const { line } of machine.run(program.body)) traceLines.push(line.number);
  const { image, volume, defined } = await machine.read(program.output);
  const { width, height } = image;
  const reports = Object.fromEntries(machine.reports);
  const result = { width, height, volume, defined, passes: machine.passes, reports };
  if (!context.wants('trace')) return { output: image, result };
  const trace = replay(new Machine(memories, maxSteps, context), program);
  return { output: image, trace, result: { ...result, traceLines } };
}
