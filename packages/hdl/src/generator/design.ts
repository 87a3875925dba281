// From a pipeline and options to circuits: the order of the generator's passes.

import { sumOf } from '@stripline/core/sdk';
import { type Graph, shapeOfOutput } from '@stripline/core/passes';
import { type BoardProfile, linkBytesPerSecond } from '../flow/profile.ts';
import { type Circuit, makeCircuit } from './circuit/circuit.ts';
import { lower, type Lowered, type LoweringRequest, pixelBits } from './circuit/lower.ts';
import { type Raster, rasterOf, resamples } from './circuit/raster.ts';
import { levelsPerClock, USUAL_CLOCK_MHZ } from './circuit/timing.ts';
import {
  chooseInterval,
  countUnits,
  longestUsefulInterval,
  type UnitCounts,
} from './circuit/units.ts';
import { wordFor } from './circuit/value.ts';
import { type CoreOptions, impossible } from './options.ts';
import { cutMemo, type MemoCut } from './passes/cut-memo.ts';
import { cutPhases, possibleCuts } from './passes/cut-phases.ts';
import { reduceGraph } from './passes/reduce.ts';
import { type Pipeline, type Streamed, streamedPart } from './pipeline.ts';
import { PROBE_HEIGHTS } from './template/heights.ts';
import { hashOf } from './template/hash.ts';
import { type Template, templateOf } from './template/template.ts';

/** One for the buffer on each stream, and one to start the raster. */
const BUFFER_CLOCKS = 2;

export interface MemoDesign extends Pick<MemoCut, 'symbol' | 'pixelRange'> {
  readonly pixels: number;
  readonly stage: Circuit;
}

export interface PhaseDesign {
  readonly graph: Graph;
  readonly inputSlots: readonly number[];
  readonly circuit: Circuit;
}

export interface CoreDesign extends Streamed, Pick<Template, 'settings'> {
  readonly name: string;
  readonly hash: string;
  readonly options: CoreOptions;
  readonly clockMhz: number;
  readonly lanes: number;
  readonly interval: number;
  readonly cuts: readonly number[];
  readonly phases: readonly PhaseDesign[];
  readonly memo: MemoDesign | undefined;
  readonly units: UnitCounts;
  /** No longer interval saves a unit. */
  readonly longestInterval: number;
}

/** The bytes that cross the link for each input pixel, in the busier direction. */
export function linkBytesOf(graph: Graph): number {
  const outputs = graph.outputs.map(shapeOfOutput);
  const [input, output] = [graph.inputs[0], outputs[0]].map(({ width, height }) => width * height);
  return Math.max(pixelBits(graph.inputs), (pixelBits(outputs) * output) / input) / 8;
}

/** The longest interval that keeps up with a board's link. */
function intervalOfLink(profile: BoardProfile, graph: Graph, raster: Raster): number {
  const clocksPerPixel =
    (linkBytesOf(graph) * profile.clockMhz * 1e6) / linkBytesPerSecond(profile);
  return Math.max(1, Math.floor((clocksPerPixel * raster.lanes) / raster.input.stride ** 2));
}

function flagNeedingOneSize({
  memo,
  flags: { lanes = 1, phases },
}: CoreOptions): string | undefined {
  if (memo) return '--memoize';
  if (lanes > 1) return '--lanes';
  return phases ? '--phases' : undefined;
}

/** Designs cores for one pipeline and one set of options. */
export class Designer {
  readonly streamed: Streamed;
  readonly #name: string;
  readonly #options: CoreOptions;
  readonly #template: Template;
  readonly #lanes: number;
  readonly #clockMhz: number;

  constructor(pipeline: Pipeline, options: CoreOptions) {
    const { flags, profile, memo } = options;
    this.#name = pipeline.operation.name;
    this.#options = options;
    this.streamed = streamedPart(pipeline, flags, flags.height ?? PROBE_HEIGHTS[0]);
    this.#template = templateOf(pipeline, options);
    this.#lanes = memo ? 2 : (flags.lanes ?? 1);
    this.#clockMhz = flags.clock ?? profile?.clockMhz ?? USUAL_CLOCK_MHZ;
    const flag = flagNeedingOneSize(options);
    if (flag && resamples(this.streamed.graph)) {
      throw impossible(
        `${flag} needs planes of one size, and ${this.#name} resamples.`,
        `Leave out ${flag}.`,
      );
    }
  }

  get possibleCuts(): number[] {
    return possibleCuts(this.#template.graph);
  }

  design(cuts: readonly number[] = []): CoreDesign {
    const { graph, settings } = this.#template;
    const { flags, profile, memo: table } = this.#options;
    const cut = table && cutMemo(graph, table);
    const memo = cut && this.#memoDesign(cut);
    const socket = memo && {
      latency: memo.stage.steps,
      results: this.#reduce(cut.stage).outputs[0].planes.map(({ range }) => wordFor(range)),
    };
    const drafts = cutPhases(graph, cuts).map((phase) => ({
      ...phase,
      ...this.#lower(cut?.outer ?? phase.graph, this.#lanes, { memo: socket }),
    }));

    const lists = [...drafts.map(({ lowered }) => lowered), ...(memo ? [memo.stage] : [])].map(
      ({ values }) => values,
    );
    const ofLink = profile ? drafts.map((it) => intervalOfLink(profile, it.graph, it.raster)) : [1];
    const isMeantFast = memo || this.#lanes > 1;
    const least = isMeantFast ? 1 : Math.min(longestUsefulInterval(lists), ...ofLink);
    const interval = chooseInterval(lists, memo ? { ...flags, ii: 1 } : flags, least);
    return {
      ...this.streamed,
      name: this.#name,
      hash: hashOf(this.#template, this.#options),
      options: this.#options,
      clockMhz: this.#clockMhz,
      lanes: this.#lanes,
      settings,
      interval,
      cuts,
      memo,
      units: countUnits(lists, interval),
      longestInterval: longestUsefulInterval(lists),
      phases: drafts.map(({ lowered, raster, ...phase }) => ({
        ...phase,
        circuit: this.#circuit(lowered, raster, interval),
      })),
    };
  }

  #reduce(graph: Graph): Graph {
    const { flags, profile } = this.#options;
    return reduceGraph(graph, flags.maxMultipliers !== 0 && profile?.chip.multipliers !== 0);
  }

  #lower(
    written: Graph,
    lanes: number,
    more: Pick<LoweringRequest, 'memo' | 'packing'>,
  ): { lowered: Lowered; raster: Raster } {
    const graph = this.#reduce(written);
    const raster = rasterOf(graph, lanes, this.#options.flags.height !== undefined);
    return { raster, lowered: lower({ graph, raster, ports: this.#template.ports, ...more }) };
  }

  #circuit(lowered: Lowered, raster: Raster, interval: number): Circuit {
    const levels = levelsPerClock(this.#clockMhz, this.#options.profile?.chip);
    return makeCircuit(lowered, raster, interval, levels);
  }

  #memoDesign({ stage, symbol, pixelRange }: MemoCut): MemoDesign {
    const { lowered, raster } = this.#lower(stage, 1, { packing: { input: wordFor(pixelRange) } });
    const [{ channels: pixels }] = stage.inputs;
    return { symbol, pixelRange, pixels, stage: this.#circuit(lowered, raster, 1) };
  }
}

export function circuitsOf({ phases, memo }: CoreDesign): Circuit[] {
  return [...phases.map(({ circuit }) => circuit), ...(memo ? [memo.stage] : [])];
}

export function leastRowsOf({ phases }: CoreDesign): number {
  return Math.max(...phases.map(({ circuit }) => circuit.leastRows));
}

/** The clocks from a frame's first word in to its first word out, with no stalls. */
export function latencyOf({ circuit }: PhaseDesign): number {
  return (circuit.steps + 1) * circuit.interval + BUFFER_CLOCKS;
}

/** The clocks that a frame of so many rows takes, if no window of a memoized stage misses. */
export function clocksPerFrame({ phases, interval }: CoreDesign, rows: number): number {
  const clocksOf = (phase: PhaseDesign): number => {
    const { columns, input } = phase.circuit.raster;
    return columns * rows * input.stride * interval + latencyOf(phase);
  };
  return sumOf(phases.map(clocksOf));
}
