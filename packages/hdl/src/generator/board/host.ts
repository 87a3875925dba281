// Runs a graph on the core that a board holds, if that core computes it.

import { originOf } from '@stripline/core';
import { collectValues, type GraphValues, type Node, reachOfGraph } from '@stripline/core/passes';
import {
  controlWord,
  createImage,
  type Effort,
  type EnginePort,
  type GraphTask,
  imageKind,
  lookUp,
  sameShape,
  type Size,
  type Strip,
  StriplineError,
  sumOf,
} from '@stripline/core/sdk';
import { bindCore, type Binding, type BoundPhase } from '../binding.ts';
import { runPhases, streamLength, wordsInRow } from '../frames.ts';
import { MOST_ROWS, parseCoreOptions } from '../options.ts';
import { withoutReductions } from '../pipeline.ts';
import { streamBits } from '../verilog/ports.ts';
import { CORE_TABLE, type CoreShape, hasHash, placesIn } from './protocol.ts';
import { isShiftable, type Pass, spansOf, tile, wholeFrame } from './tiles.ts';

/** What a board's core can do for a graph. */
export interface CoreMatch {
  readonly effort: Effort;
  readonly facts: readonly string[];
  run(task: GraphTask, port: EnginePort): Promise<GraphValues>;
}

const ANY_IMAGES = { name: 'image', kind: imageKind, optional: false, repeated: true };

/** Builds the graph's pipeline as the generator would have, with the same parameters as ports. */
function bindTask({ graph, format, memo }: GraphTask, shape: CoreShape): Binding | undefined {
  const { kernel, shapes = [], settings } = originOf(graph) ?? {};
  if (!kernel?.params || !shapes.every((each) => sameShape(each, shapes[0]))) return undefined;
  const [{ width, height, channels, type }] = shapes;
  const names = Object.keys(kernel.params.shape);
  const runtime = placesIn(shape.runtime).map((place) => names[place]);
  const operation = {
    name: kernel.name,
    inputs: [ANY_IMAGES],
    params: kernel.params,
    graph: kernel,
  };
  try {
    const fixed = shape.rows > 0 ? height : undefined;
    const options = parseCoreOptions({
      width,
      height: fixed,
      channels,
      type,
      inputs: shapes.length,
      runtime,
    });
    const pipeline = { operation, params: settings as Record<string, unknown> };
    return bindCore(pipeline, { ...options, format, memo }, height);
  } catch (error) {
    if (error instanceof StriplineError && error.kind === 'input') return undefined;
    throw error;
  }
}

class CoreRunner {
  readonly #shape: CoreShape;
  readonly #binding: Binding;
  readonly #phases: readonly BoundPhase[];
  readonly #size: Size;
  readonly #isTiled: boolean;

  constructor(shape: CoreShape, binding: Binding, { graph, memo }: GraphTask) {
    this.#shape = shape;
    this.#binding = binding;
    this.#phases = binding.phasesAfter(placesIn(shape.cuts));
    this.#size = graph.inputs[0];
    // A table's answers depend on all that came before.
    this.#isTiled = !memo && isShiftable(binding.template.graph, binding.template.ports);
  }

  /** Why the core cannot take frames of this size, if it cannot. */
  get misfit(): string | undefined {
    const { width, rows, leastRows } = this.#shape;
    const { height } = this.#size;
    const halo = reachOfGraph(this.#binding.template.graph);
    const covers = (own: number, length: number, reach: number): boolean =>
      own === length || (this.#isTiled && own < length && own > 2 * reach);
    if (!covers(width, this.#size.width, halo.dx)) return `takes rows of ${width} pixels`;
    if (rows > 0) return covers(rows, height, halo.dy) ? undefined : `takes frames of ${rows} rows`;
    const fits = height >= leastRows && covers(Math.min(height, MOST_ROWS), height, halo.dy);
    return fits ? undefined : `takes frames of ${leastRows} to ${MOST_ROWS} rows`;
  }

  get match(): CoreMatch {
    const { width, lanes, interval } = this.#shape;
    const { input, output } = this.#layouts;
    const columns = this.#phases.map(
      ({ graph }) => spansOf(this.#size.width, width, reachOfGraph(graph).dx).length,
    );
    const strips = sumOf(columns);
    const words = strips * wordsInRow(width, lanes) * this.#size.height;
    const returned = this.#phases.length * streamLength(this.#phases[0].outputs[0], output);
    return {
      effort: { clocks: words * interval, linkBytes: Math.max(words * input.wordBytes, returned) },
      facts: [
        `the core ${this.#binding.hash}: phases: ${columns.length}, strips ${width} wide: ${strips}`,
      ],
      run: (task, port) => this.#run(task, port),
    };
  }

  get #layouts(): Pass['layouts'] {
    const { lanes } = this.#shape;
    const { input, output } = streamBits(this.#phases, lanes);
    return { input: { lanes, wordBytes: input / 8 }, output: { lanes, wordBytes: output / 8 } };
  }

  async #run({ graph, images }: GraphTask, port: EnginePort): Promise<GraphValues> {
    const setup = this.#binding.template.settings.flatMap(({ value }, at) =>
      [value & 0xffff, value >>> 16].map((half, side) =>
        controlWord(CORE_TABLE.registers.settings + 2 * at + side, half),
      ),
    );
    const made = await runPhases(this.#phases, images, async ({ index, phase, inputs }) => {
      const pass = {
        phase: index,
        inputs,
        outputs: phase.outputs.map(createImage),
        layouts: this.#layouts,
      };
      await port.stream(setup, this.#isTiled ? this.#tiles(pass, phase, port) : [wholeFrame(pass)]);
      return pass.outputs;
    });

    if (graph.reductions.length > 0) {
      port.onHost('reduction', 'folded from the pixels that came back');
    }
    const places = new Map(
      withoutReductions(graph).outputs.flatMap(({ planes }, image) =>
        planes.map((plane, channel) => [plane, { image: made[image], channel }] as const),
      ),
    );
    return collectValues(graph, (plane: Node) => {
      const { image, channel } = lookUp(places, plane);
      return new Int32Array(image.width * image.height).map(
        (_, at) => image.data[at * image.channels + channel],
      );
    });
  }

  *#tiles(pass: Pass, { graph }: BoundPhase, { stripRows, boards }: EnginePort): Generator<Strip> {
    const { width, rows } = this.#shape;
    const { height } = this.#size;
    const { dx, dy } = reachOfGraph(graph);
    const wanted = Math.min(stripRows ?? height, Math.ceil(height / boards)) + 2 * dy;
    for (const down of spansOf(height, rows || Math.min(height, wanted, MOST_ROWS), dy)) {
      for (const across of spansOf(this.#size.width, width, dx)) {
        yield tile(pass, across, down, rows > 0 ? undefined : dy);
      }
    }
  }
}

/** What the core can do for the task, or else why it can do nothing. */
export function matchCore(task: GraphTask, shape: CoreShape): CoreMatch | string {
  const binding = bindTask(task, shape);
  if (!binding || !hasHash(shape, binding.hash)) {
    return 'was generated for another pipeline, other parameters or another kind of image';
  }
  const runner = new CoreRunner(shape, binding, task);
  return runner.misfit ?? runner.match;
}
