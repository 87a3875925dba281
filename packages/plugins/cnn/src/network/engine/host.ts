// Runs a network on the engine, a layer at a time. The host keeps the tensors between layers, so
// that any strip can be sent again, or to another board.

import { controlWord, type EnginePort, type Strip, type StripPart } from '@stripline/core/sdk';
import type { Inferred, IntegerInference } from '../kernel.ts';
import { createTensor } from '../reference.ts';
import { volumeOf } from '../topology.ts';
import type { Timing } from './cycles.ts';
import type { EngineShape } from './engine.ts';
import { figuresOf, planNetwork } from './figures.ts';
import { outputWordsOf, type Pass, passesOf, type Plan } from './plan.ts';
import { TABLE } from './registers.ts';
import { BOTH_FIXES, commandsFor, type Fixes } from './schedule.ts';
import { Wire } from './wire.ts';

/** A strip is held whole in the host's memory. */
const AMPLE_STRIP_BYTES = 2 ** 24;

interface LayerRun {
  readonly plan: Plan;
  readonly wire: Wire;
  readonly shape: EngineShape;
  readonly fixes: Fixes;
}

function partsOf({ plan, wire, shape, fixes }: LayerRun, passes: readonly Pass[]): StripPart[] {
  const parts: StripPart[] = [];
  const controlWords: number[] = [];
  for (const { register, value, load, inputWords = 0 } of commandsFor(plan, passes, shape, fixes)) {
    controlWords.push(controlWord(TABLE.registers[register], value));
    if (load) {
      parts.push({ controlWords: controlWords.splice(0), input: wire.encode(load, inputWords) });
    }
  }
  return [...parts, { controlWords, input: new Uint8Array() }];
}

function stripOf(run: LayerRun, passes: readonly Pass[]): Strip {
  const lengths = passes.map((pass) => outputWordsOf(run.plan.work, pass) * run.shape.kernels);
  /** Returns how many passes the output holds whole. */
  const keep = (output: Uint8Array): number => {
    let [count, at] = [0, 0];
    while (count < passes.length && at + lengths[count] <= output.length) {
      run.wire.decode(passes[count], output.subarray(at));
      at += lengths[count++];
    }
    return count;
  };
  const [first, ...followedBy] = partsOf(run, passes);
  return {
    ...first,
    followedBy,
    outputBytes: lengths.reduce((total, length) => total + length),
    commit: keep,
    salvage: (output) => stripOf(run, passes.slice(keep(output))),
  };
}

function* stripsOf(run: LayerRun, { bytesIn }: Timing, boards: number): Generator<Strip> {
  const passes = [...passesOf(run.plan, run.shape)];
  const length = Math.ceil(
    passes.length / Math.max(boards, Math.ceil(bytesIn / AMPLE_STRIP_BYTES)),
  );
  for (let first = 0; first < passes.length; first += length) {
    yield stripOf(run, passes.slice(first, first + length));
  }
}

export async function inferOnBoard(
  { network, input, fixes = BOTH_FIXES }: IntegerInference,
  port: EnginePort<keyof EngineShape>,
): Promise<Inferred> {
  const { topology, formats } = network;
  const { shape } = port;
  const tensors = topology.tensors.map((size, tensor) =>
    tensor === 0 ? input : createTensor(formats[tensor].bits, volumeOf(size)),
  );
  for (const [position, { plan, timing }] of planNetwork(network, port).entries()) {
    const wire = new Wire({ network, tensors }, position, plan, shape);
    await port.stream([], stripsOf({ plan, wire, shape, fixes }, timing, port.boards));
  }
  return {
    tensors: topology.outputs.map((tensor) => tensors[tensor]),
    layers: figuresOf(network, port, fixes),
  };
}
