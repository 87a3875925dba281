// What `manifest.json` says of a core.

import { shapeOfOutput } from '@stripline/core/passes';
import { groupBy, type ImageShape, lookUp } from '@stripline/core/sdk';
import { chipOf, estimateResources, ramBitsOf } from '../area/estimate.ts';
import type { Resources } from '../area/resources.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { classOf, type UnitCounts } from '../circuit/units.ts';
import type { Value } from '../circuit/value.ts';
import { circuitsOf, type CoreDesign, latencyOf, leastRowsOf } from '../design.ts';
import type { CoreFlags } from '../options.ts';
import type { HostStage } from '../pipeline.ts';
import type { Setting } from '../template/template.ts';
import { topPorts } from '../verilog/ports.ts';
import { topOf } from '../verilog/sources.ts';
import type { Port } from '../verilog/text.ts';

export const MANIFEST_VERSION = 1;

/** Where the pipeline can be found again. */
export interface PipelineSource {
  readonly op: string;
  /** As they were given. */
  readonly params: Readonly<Record<string, unknown>>;
  readonly plugins: readonly string[];
  /** Names resolve here. In a manifest it is relative to the core's own folder. */
  readonly folder: string;
}

interface Field extends Pick<ImageShape, 'type' | 'channels'> {
  readonly name: string;
}

/** The images of one lane, lowest bits first. */
export interface PhaseSummary {
  readonly inputs: readonly Field[];
  readonly outputs: readonly Field[];
  readonly latency: number;
  /** The clock at which each named stage has its first pixel. */
  readonly stages: Readonly<Record<string, number>>;
  /** For each unit that operations share, the clock of each of them. */
  readonly sharedUnits: readonly { readonly kind: string; readonly clocks: readonly number[] }[];
}

export interface Manifest {
  readonly version: number;
  readonly top: string;
  readonly files: readonly string[];
  readonly testbench: readonly string[];
  /** With a board: the core behind the overlay's engine port. */
  readonly engine?: {
    readonly top: string;
    readonly file: string;
    readonly shape: Readonly<Record<string, number>>;
  };
  readonly hash: string;
  readonly ii: number;
  readonly lanes: number;
  readonly latency: number;
  /** From the real-valued operands to the last real-valued result. */
  readonly floatLatency?: number;
  readonly leastRows: number;
  readonly clockMhz: number;
  readonly units: UnitCounts;
  readonly resources: Resources & { readonly family: string; readonly ramBits: number };
  readonly ports: readonly Port[];
  readonly settings: readonly Setting[];
  readonly cuts: readonly number[];
  readonly schedule: readonly PhaseSummary[];
  readonly hostStages: readonly HostStage[];
  readonly source: PipelineSource;
  readonly options: CoreFlags;
}

/** The longest chain of real-valued units, with the waits between them. */
function floatLatencyOf({ values, timings }: Circuit): number {
  const latencies = new Map<Value, number>();
  for (const value of values) {
    if (value.kind !== 'real' || ['fromInteger', 'toInteger'].includes(value.operator)) continue;
    const { start, ready } = lookUp(timings, value);
    const before = value.reads.map(({ value: source, ahead }) =>
      latencies.has(source) && ahead === 0
        ? lookUp(latencies, source) + start - lookUp(timings, source).ready
        : 0,
    );
    latencies.set(value, Math.max(...before) + ready - start);
  }
  return Math.max(0, ...latencies.values());
}

function stageClocks({ values, timings }: Circuit): Record<string, number> {
  const named = values.filter(({ stage, isSteady }) => stage !== undefined && !isSteady);
  const clocks = [...groupBy(named, ({ stage }) => String(stage))].map(
    ([stage, own]) =>
      [stage, own.reduce((last, it) => Math.max(last, lookUp(timings, it).ready), 0)] as const,
  );
  return Object.fromEntries(clocks.toSorted(([, a], [, b]) => a - b));
}

function scheduleOf({ phases, inputNames, outputNames }: CoreDesign): PhaseSummary[] {
  const names = [...inputNames];
  return phases.map((phase, index) => {
    const { graph, inputSlots, circuit } = phase;
    const field = ({ type, channels }: ImageShape, name: string): Field => ({
      name,
      type,
      channels,
    });
    const outputs = graph.outputs.map((output, at) =>
      field(
        shapeOfOutput(output),
        index === phases.length - 1 ? outputNames[at] : `phase ${index}, plane ${at}`,
      ),
    );
    names.push(...outputs.map(({ name }) => name));
    const sharedUnits = circuit.units.map((unit) => {
      const values = [...unit.values()];
      const clocks = values.map((value) => lookUp(circuit.timings, value).start);
      return { kind: String(classOf(values[0])), clocks: clocks.toSorted((a, b) => a - b) };
    });
    return {
      inputs: graph.inputs.map((shape, at) => field(shape, names[inputSlots[at]])),
      outputs,
      latency: latencyOf(phase),
      stages: stageClocks(circuit),
      sharedUnits,
    };
  });
}

export function manifestOf(
  design: CoreDesign,
  parts: Pick<Manifest, 'files' | 'testbench' | 'engine' | 'source'>,
): Manifest {
  return {
    version: MANIFEST_VERSION,
    top: topOf(design),
    ...parts,
    hash: design.hash,
    ii: design.interval,
    lanes: design.lanes,
    latency: Math.max(...design.phases.map(latencyOf)),
    floatLatency: Math.max(...circuitsOf(design).map(floatLatencyOf)) || undefined,
    leastRows: leastRowsOf(design),
    clockMhz: design.clockMhz,
    units: design.units,
    resources: {
      family: chipOf(design).family,
      ...estimateResources(design),
      ramBits: ramBitsOf(design),
    },
    ports: topPorts(design),
    settings: design.settings,
    cuts: design.cuts,
    schedule: scheduleOf(design),
    hostStages: design.hostStages,
    options: design.options.flags,
  };
}
