// Holds a design to the chip and to --max-ram-bits, and finds the nearest request that fits.

import { hasRealStages } from '@stripline/core/passes';
import { StriplineError } from '@stripline/core/sdk';
import { loadProfile, profileNames } from '../flow/profile.ts';
import { estimateResources, ramBitsOf } from './area/estimate.ts';
import {
  capacityOf,
  RESOURCE_NAMES,
  RESOURCE_WORDS,
  type ResourceName,
  type Resources,
  shellOf,
  totalOf,
} from './area/resources.ts';
import { type CoreDesign, Designer } from './design.ts';
import {
  type CoreOptions,
  flagWords,
  type GivenFlags,
  impossible,
  parseCoreOptions,
} from './options.ts';
import type { Pipeline } from './pipeline.ts';

export interface Excess {
  readonly resource: ResourceName;
  /** Such as `needs 12 multiplier blocks, and icebreaker has 8`. */
  readonly cause: string;
}

/** With the shell, if there is a board. */
export function totalResources(design: CoreDesign): Resources {
  const { profile } = design.options;
  return totalOf([estimateResources(design), profile ? shellOf(profile) : {}]);
}

/** Each limit that a design passes. */
export function excessesOf(design: CoreDesign): Excess[] {
  const { profile, flags } = design.options;
  const used = totalResources(design);
  const excesses = RESOURCE_NAMES.flatMap((resource) => {
    const available = profile ? capacityOf(profile.chip)[resource] : Infinity;
    const needed = `${used[resource]} ${RESOURCE_WORDS[resource]}`;
    const cause = `needs about ${needed} with the shell, and ${profile?.name} has ${available}`;
    return used[resource] > available ? { resource, cause } : [];
  });
  const bits = ramBitsOf(design);
  if (bits <= (flags.maxRamBits ?? Infinity)) return excesses;
  const cause = `needs ${bits} bits of RAM, and --max-ram-bits is ${flags.maxRamBits}`;
  return [...excesses, { resource: 'blockRams', cause }];
}

export function lacksRam(design: CoreDesign): boolean {
  return excessesOf(design).some(({ resource }) => resource === 'blockRams');
}

/** Cuts everywhere, and then joins neighbours for as long as their buffers fit. */
function inFewestPhases(designer: Designer, { profile, flags }: CoreOptions): CoreDesign {
  let best = designer.design(designer.possibleCuts);
  const least = ramBitsOf(best);
  const hasLimit = profile !== undefined || flags.maxRamBits !== undefined;
  for (const cut of designer.possibleCuts) {
    const joined = designer.design(best.cuts.filter((each) => each !== cut));
    if (ramBitsOf(joined) <= least || (hasLimit && !lacksRam(joined))) best = joined;
  }
  return best;
}

/** It may be too large. */
export function draftCore(pipeline: Pipeline, options: CoreOptions): CoreDesign {
  const designer = new Designer(pipeline, options);
  return options.flags.phases ? inFewestPhases(designer, options) : designer.design();
}

/** Nothing if no core can meet the flags, whatever its size. */
export function tryDraft(pipeline: Pipeline, flags: GivenFlags): CoreDesign | undefined {
  try {
    return draftCore(pipeline, parseCoreOptions(flags));
  } catch (error) {
    if (error instanceof StriplineError && error.kind === 'input') return undefined;
    throw error;
  }
}

/** The widest rows, below the design's own, whose line buffers fit. */
export function widestThatFits(
  pipeline: Pipeline,
  { options: { flags } }: CoreDesign,
): number | undefined {
  let [fits, fails] = [0, flags.width];
  while (fails - fits > 1) {
    const width = Math.floor((fits + fails) / 2);
    const design = tryDraft(pipeline, { ...flags, width });
    if (design && !lacksRam(design)) fits = width;
    else fails = width;
  }
  return fits || undefined;
}

/** Those that are worth trying, for a smaller core. Each is about a fifth longer than the last. */
export function* longerIntervals({ interval, longestInterval }: CoreDesign): Generator<number> {
  for (let ii = interval + 1; ii <= longestInterval; ii = Math.ceil(1.2 * ii)) yield ii;
}

/** Changes to the flags, the mildest first. */
function* remedies(pipeline: Pipeline, design: CoreDesign): Generator<GivenFlags> {
  const { interval, lanes, memo, options } = design;
  for (let entries = (options.memo?.entries ?? 0) / 2; entries >= 2; entries /= 2) {
    yield { memoEntries: entries };
  }
  for (let fewer = memo ? 0 : lanes - 1; fewer >= 1; fewer--) yield { lanes: fewer };
  if (lacksRam(design)) {
    yield { phases: true };
    const width = widestThatFits(pipeline, design);
    if (width) yield { width };
  } else {
    for (const ii of longerIntervals(design)) yield { ii };
  }
  // The switches around shared adders can cost more than the adders.
  if (interval > 1) yield { ii: 1 };
  if (hasRealStages(design.graph)) yield { format: 'float(10,5)' };
  const sizeOf = (name: string): number => loadProfile(name).chip.logicCells;
  if (!options.profile) yield { maxRamBits: ramBitsOf(design) };
  else {
    for (const board of profileNames().toSorted((a, b) => sizeOf(a) - sizeOf(b))) yield { board };
  }
}

function nearestFit(pipeline: Pipeline, design: CoreDesign): string {
  for (const change of remedies(pipeline, design)) {
    const other = tryDraft(pipeline, { ...design.options.flags, ...change });
    if (other && excessesOf(other).length === 0) return `It fits with ${flagWords(change)}.`;
  }
  return 'No one option makes it fit. Split the pipeline, or run it on the overlay.';
}

export function checkFits(pipeline: Pipeline, design: CoreDesign): CoreDesign {
  const [excess] = excessesOf(design);
  if (!excess) return design;
  throw impossible(`The core ${excess.cause}.`, nearestFit(pipeline, design));
}

export function designCore(pipeline: Pipeline, flags: GivenFlags): CoreDesign {
  return checkFits(pipeline, draftCore(pipeline, parseCoreOptions(flags)));
}
