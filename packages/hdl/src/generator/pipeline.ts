// The part of an operation that a core can hold.

import { inputPorts, planGraph } from '@stripline/core';
import { type Graph, labelOf, narrowestType, shapeOfOutput } from '@stripline/core/passes';
import { inputError, type Operation, sameSize, times } from '@stripline/core/sdk';
import { type CoreFlags, impossible } from './options.ts';

/** An operation, with parameters that its schema has checked. */
export interface Pipeline {
  readonly operation: Pick<Operation, 'name' | 'inputs' | 'params' | 'graph' | 'finishes'>;
  readonly params: Readonly<Record<string, unknown>>;
}

export interface HostStage {
  readonly stage: string;
  readonly reason: string;
}

export interface Streamed {
  /** It has no reductions. */
  readonly graph: Graph;
  /** Which of the operation's inputs each of the graph's is. */
  readonly inputSlots: readonly number[];
  readonly inputNames: readonly string[];
  readonly outputNames: readonly string[];
  readonly hostStages: readonly HostStage[];
}

export type FrameFlags = Pick<CoreFlags, 'width' | 'channels' | 'type' | 'inputs'>;

/** The images of one frame. */
export function inputCount({ inputs: ports }: Pipeline['operation'], flags: FrameFlags): number {
  return flags.inputs ?? Math.max(1, ports.filter(({ optional }) => !optional).length);
}

/** A core hands the host whatever is to be reduced, as further outputs. */
export function withoutReductions({ inputs, outputs, reductions }: Graph): Graph {
  const planes = new Set(outputs.flatMap((output) => output.planes));
  const sources = [...new Set(reductions.map(({ source }) => source))];
  const more = sources
    .filter((source) => !planes.has(source))
    .map((source) => ({ planes: [source], type: narrowestType(source.range) }));
  return { inputs, outputs: [...outputs, ...more], reductions: [] };
}

function checkStreams(name: string, graph: Graph): void {
  if (graph.inputs.length === 0) {
    throw impossible(`${name} streams none of its inputs.`, 'Run it with "stripline run".');
  }
  const [first, ...others] = graph.outputs.map(shapeOfOutput);
  if (others.every((other) => sameSize(first, other))) return;
  throw impossible(
    `${name} has outputs of different sizes, and a core has one output stream.`,
    'Make a pipeline for each size.',
  );
}

function hostStagesOf({ phases }: ReturnType<typeof planGraph>): HostStage[] {
  return phases.flatMap(({ reductions }, index) => [
    ...(index > 0 ? [{ stage: `pass ${index + 1}`, reason: 'it waits for a reduction' }] : []),
    ...reductions.map(({ reducer, source }) => ({
      stage: `the ${reducer} of ${labelOf(source)}`,
      reason: 'it needs the whole image',
    })),
  ]);
}

/** The first pass of a pipeline's graph, and what that leaves to the host. */
export function streamedPart(
  { operation, params }: Pipeline,
  frame: FrameFlags,
  height: number,
): Streamed {
  const { name, graph: kernel, finishes } = operation;
  if (!kernel) {
    const hint = 'Give an op that definePipeline made, or a chain of those with no host stage.';
    throw inputError(
      'not-a-pipeline',
      `${name} is not a graph, so all of it needs the host.`,
      hint,
    );
  }
  const { width, channels, type } = frame;
  const shapes = times(inputCount(operation, frame), () => ({ width, height, channels, type }));
  const ports = inputPorts(operation, shapes.length);
  const plan = planGraph(kernel, shapes, params);
  const [first] = plan.phases;
  const graph = withoutReductions(first.graph);
  checkStreams(name, graph);

  const hostStages = hostStagesOf(plan);
  if (finishes) hostStages.push({ stage: `the finish of ${name}`, reason: 'it is not a graph' });
  const nameOf = (index: number): string | undefined =>
    index < first.graph.outputs.length
      ? plan.outputNames[plan.outputSlots.indexOf(shapes.length + index)]
      : undefined;
  return {
    graph,
    inputSlots: first.inputSlots,
    inputNames: first.inputSlots.map((slot) => ports[slot].name),
    outputNames: graph.outputs.map(({ planes }, at) => nameOf(at) ?? labelOf(planes[0])),
    hostStages,
  };
}
