import {
  collectValues,
  evaluateNode,
  type Graph,
  type GraphValues,
  type Node,
} from '@stripline/core/passes';
import { type EnginePort, type GraphTask, remember } from '@stripline/core/sdk';
import { type ClusterProgram, type CompiledGraph, compileGraph } from './compile.ts';
import { controlWordsOf, ProgramEncoder } from './control-words.ts';
import type { Opcode } from './instruction.ts';
import type { Shape } from './limits.ts';
import { StripCutter } from './strips.ts';

/** Clocks spent waiting for the accumulator. */
const INTERLOCKS: Partial<Record<Opcode, number>> = { store: 2, emit: 2, multiply: 1, row: -1 };

const compiled = new WeakMap<Graph, Map<string, CompiledGraph>>();

function compileOnce(graph: Graph, shape: Shape): CompiledGraph {
  const byShape = remember(compiled, graph, () => new Map<string, CompiledGraph>());
  return remember(byShape, JSON.stringify(shape), () => compileGraph(graph, shape));
}

function clocksOf({ segments, size }: ClusterProgram): number {
  const clocks = segments.flat().map(({ opcode }) => 1 + (INTERLOCKS[opcode] ?? 0));
  return clocks.reduce((a, b) => a + b) * size.width * size.height;
}

export function estimateClocks(graph: Graph, shape: Shape): number {
  return compileOnce(graph, shape).programs.reduce((total, each) => total + clocksOf(each), 0);
}

export function explain(graph: Graph, shape: Shape): string[] {
  return compileOnce(graph, shape).programs.map((program, index) => {
    const { members, segments, size, stripWidth, halo } = program;
    return [
      `cluster ${index + 1}: ${members.length} stages in ${segments.length} segments`,
      `${controlWordsOf(program)} control words`,
      `${clocksOf(program) / (size.width * size.height)} clocks a pixel`,
      `strips ${stripWidth} wide with a halo of ${halo.dx}x${halo.dy}`,
    ].join(', ');
  });
}

/** Runs a graph on the pipeline engine, a cluster at a time. */
export async function runGraph(
  task: GraphTask,
  port: EnginePort<keyof Shape>,
): Promise<GraphValues> {
  const { graph, programs } = compileOnce(task.graph, port.shape);
  const planes = new Map<Node, Int32Array>();
  // Any plane that no cluster makes is a view of others: a channel, a crop or a distant tap.
  const planeOf = (node: Node): Int32Array =>
    remember(planes, node, () => {
      if (node.kind === 'window') {
        port.onHost('distant taps', 'beyond the reach of the line buffers');
      }
      if (node.kind === 'upsample') port.onHost('upsample', 'it feeds a crop or a second upsample');
      return evaluateNode(node, node.operands.map(planeOf), task);
    });
  for (const program of programs) {
    const { outputs } = program;
    for (const node of outputs) {
      planes.set(node, new Int32Array(node.size.width * node.size.height));
    }
    const encoder = new ProgramEncoder(program, task.scalars);
    const strips = new StripCutter(program, encoder, planeOf).strips(port.stripRows);
    await port.stream(encoder.setup(), strips);
  }
  if (graph.reductions.length > 0) {
    port.onHost('reduction', 'folded from the pixels that came back');
  }
  return collectValues(graph, planeOf);
}
