// What a pipeline's core would be on a board, with no synthesis.

import { reachOfGraph } from '@stripline/core/passes';
import { type BoardProfile, linkBytesPerSecond } from '../../flow/profile.ts';
import { estimateResources } from '../area/estimate.ts';
import { shellOf } from '../area/resources.ts';
import { isShiftable, spansOf } from '../board/tiles.ts';
import { clocksPerFrame, type CoreDesign, linkBytesOf } from '../design.ts';
import {
  checkFits,
  draftCore,
  excessesOf,
  lacksRam,
  longerIntervals,
  totalResources,
  tryDraft,
  widestThatFits,
} from '../fit.ts';
import { flagWords, type GivenFlags, MOST_LANES, parseCoreOptions } from '../options.ts';
import type { Pipeline } from '../pipeline.ts';
import { templateOf } from '../template/template.ts';
import { streamBits } from '../verilog/ports.ts';
import { bandwidthBound, leastOf, type WindowProblem } from './bounds.ts';
import { chipBounds, linkPorts, type Plan, type StorageChoice, usageOn } from './report.ts';

/** The flags of one copy of the datapath, with a unit for each operator. */
const UNSHARED = {
  ii: 1,
  lanes: undefined,
  maxMultipliers: undefined,
  maxAdders: undefined,
  maxSubtractors: undefined,
};

interface Candidate extends StorageChoice {
  readonly flags: GivenFlags;
  /** How many frames of the core's own width make one of the user's. */
  readonly strips: number;
}

/** Every phase's words are as wide as the widest's. */
function linkBytesPerPixel({ phases, graph }: CoreDesign): number {
  if (phases.length === 1) return linkBytesOf(graph);
  const { input, output } = streamBits(phases, 1);
  return (phases.length * Math.max(input, output)) / 8;
}

function inPhases(pipeline: Pipeline, fused: CoreDesign, flags: GivenFlags): Candidate | undefined {
  const design = tryDraft(pipeline, { ...flags, phases: true });
  if (!design || lacksRam(design)) return undefined;
  return {
    method: 'phases',
    detail: `${design.phases.length} in turn, through the host`,
    traffic: linkBytesPerPixel(design) / linkBytesOf(fused.graph),
    flags: { ...flags, phases: true },
    strips: 1,
  };
}

function inStrips(pipeline: Pipeline, fused: CoreDesign, flags: GivenFlags): Candidate | undefined {
  const { graph, ports } = templateOf(pipeline, fused.options);
  const halo = reachOfGraph(graph).dx;
  const width = !fused.memo && isShiftable(graph, ports) && widestThatFits(pipeline, fused);
  if (!width || width <= 2 * halo) return undefined;
  const whole = fused.options.flags.width;
  const strips = spansOf(whole, width, halo).length;
  // The narrowest that need no more of them.
  const even = Math.ceil((whole + 2 * halo * (strips - 1)) / strips);
  return {
    method: 'strips',
    detail: `${strips} of ${even} columns, with a halo of ${halo}`,
    traffic: (strips * even) / whole,
    flags: { ...flags, width: even },
    strips,
  };
}

/** The fastest first. */
function storageChoices(pipeline: Pipeline, given: GivenFlags): Candidate[] {
  const flags = { ...given, phases: undefined };
  const fused = draftCore(pipeline, parseCoreOptions(flags));
  if (!lacksRam(fused)) {
    return [{ method: 'line buffers', detail: 'one fused pass', traffic: 1, flags, strips: 1 }];
  }
  const choices = [
    inPhases(pipeline, fused, flags),
    given.phases ? undefined : inStrips(pipeline, fused, flags),
  ];
  return choices.filter((choice) => choice !== undefined).toSorted((a, b) => a.traffic - b.traffic);
}

function boundsOf(single: CoreDesign, profile: BoardProfile, traffic: number): Plan['bounds'] {
  const { dx, dy } = reachOfGraph(single.graph);
  const bits = 8 * linkBytesOf(single.graph);
  const problem: WindowProblem = {
    window: { rows: 2 * dy + 1, columns: 2 * dx + 1 },
    ...single.graph.inputs[0],
    inputBits: bits,
    outputBits: bits,
    ports: linkPorts(profile),
    bufferBits: profile.chip.blockRamBits,
  };
  return {
    bandwidth: bandwidthBound(problem, 1),
    memory: bandwidthBound(problem, traffic),
    ...chipBounds(profile, shellOf(profile), estimateResources(single)),
  };
}

/** If the chip cannot hold a copy at the link's rate, its operators are shared until it can. */
function slowedToFit(
  pipeline: Pipeline,
  flags: GivenFlags,
): { design: CoreDesign; flags: GivenFlags } {
  const first = draftCore(pipeline, parseCoreOptions(flags));
  if (flags.ii === undefined && excessesOf(first).length > 0) {
    for (const ii of longerIntervals(first)) {
      const design = tryDraft(pipeline, { ...flags, ii });
      if (design && excessesOf(design).length === 0) return { design, flags: { ...flags, ii } };
    }
  }
  return { design: checkFits(pipeline, first), flags };
}

function excessBound(design: CoreDesign): Plan['bound'] {
  return excessesOf(design).some(({ resource }) => resource === 'multipliers')
    ? 'multipliers'
    : 'area';
}

export function planCore(
  pipeline: Pipeline,
  given: GivenFlags,
  profile: BoardProfile,
  rows: number,
): Plan {
  const { width } = parseCoreOptions(given).flags;
  const storage = storageChoices(pipeline, given);
  const { flags: stored = given, traffic = 1, strips = 1 } = storage.at(0) ?? {};
  const single = draftCore(pipeline, parseCoreOptions({ ...stored, ...UNSHARED }));
  const bounds = boundsOf(single, profile, traffic);
  const { bound, copies } = leastOf(bounds);
  const wide = { ...stored, lanes: Math.min(copies, MOST_LANES) };
  const widens = copies > 1 && given.lanes === undefined && tryDraft(pipeline, wide) !== undefined;
  const { design, flags } = slowedToFit(pipeline, widens ? wide : stored);

  const framesPerSecond = (profile.clockMhz * 1e6) / (strips * clocksPerFrame(design, rows));
  const corePixelsPerSecond = Math.round(framesPerSecond * width * rows);
  const overLink = linkBytesPerSecond(profile) / (traffic * linkBytesOf(design.graph));
  const wasSlowedBelowLink = flags.ii !== given.ii && corePixelsPerSecond < 0.95 * overLink;
  return {
    board: profile.name,
    copies: design.lanes,
    bound: wasSlowedBelowLink ? excessBound(single) : bound,
    bounds,
    resources: usageOn(profile, totalResources(design)),
    pixelsPerSecond: Math.min(corePixelsPerSecond, Math.round(overLink)),
    corePixelsPerSecond,
    ii: design.interval,
    storage: storage.map(({ method, detail, traffic: own }) => ({ method, detail, traffic: own })),
    hostStages: design.hostStages,
    flags: flagWords(flags),
  };
}
