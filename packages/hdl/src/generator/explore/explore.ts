// Weighs option sets by area, rate and error on the user's images.

import { hasRealStages } from '@stripline/core/passes';
import { describeShape, type Image, remember } from '@stripline/core/sdk';
import { estimateResources, ramBitsOf } from '../area/estimate.ts';
import { RESOURCE_NAMES, type Resources } from '../area/resources.ts';
import { referenceOf } from '../binding.ts';
import { clocksPerFrame, type CoreDesign } from '../design.ts';
import { differencesOf } from '../differences.ts';
import { checkFits, draftCore, excessesOf, tryDraft } from '../fit.ts';
import { expectOneShape, framesOf, type NamedImage } from '../named-images.ts';
import { type CoreOptions, flagWords, type GivenFlags, parseCoreOptions } from '../options.ts';
import { type Pipeline, type Streamed, streamedPart } from '../pipeline.ts';
import { candidateFlags, WIDEST_FORMAT } from './candidates.ts';

export interface Goal {
  readonly fps: number | undefined;
  readonly maxError: number;
}

/** One option set. Its resources are the core's own, and its rate is at the core's ports. */
export interface Choice extends Resources {
  readonly flags: string;
  readonly fps: number;
  /** The largest difference from exact arithmetic, in levels. */
  readonly error: number;
  /** The share of the pixels that differ. */
  readonly changed: number;
  /** Of a table: its speed-up over its growth in logic or in RAM, whichever is greater. */
  readonly efficiency?: number;
}

export interface Exploration extends Goal {
  readonly frame: string;
  readonly clockMhz: number;
  /** Those that fit and that no other beats in every way, the smallest first. */
  readonly choices: readonly Choice[];
  /** Memoized cores that were tried, and score no more than a second lane. */
  readonly poorTables: readonly Choice[];
  /** The smallest that meets the goal, if any does. */
  readonly best: Choice | undefined;
  /** The flags that all of them share. */
  readonly commonFlags: string;
}

interface Accuracy extends Pick<Choice, 'error' | 'changed'> {
  readonly hitRate: number;
}

/** Compares the reference, as each core would compute it, with exact arithmetic. */
class Referee {
  readonly #streamed: Streamed;
  readonly #frames: readonly Image[][];
  readonly #known = new Map<string, Accuracy>();
  #exact: (readonly Image[])[] | undefined;

  constructor(streamed: Streamed, frames: readonly NamedImage[][]) {
    this.#streamed = streamed;
    this.#frames = frames.map((frame) => streamed.inputSlots.map((slot) => frame[slot].image));
  }

  judge({ format, memo }: CoreOptions): Accuracy {
    if (!format && !memo) return { error: 0, changed: 0, hitRate: 1 };
    return remember(this.#known, JSON.stringify([format, memo]), () => {
      const exact = (this.#exact ??= this.#frames.map(
        (frame) => referenceOf(this.#streamed, frame, {}).images,
      ));
      const scores = this.#frames.map((frame, at) => {
        const { images, hitRate = 1 } = referenceOf(this.#streamed, frame, { format, memo });
        const { count, largest } = differencesOf(images, exact[at]);
        return {
          error: largest,
          changed: count / (images.length * images[0].width * images[0].height),
          hitRate,
        };
      });
      const mean = (name: 'changed' | 'hitRate'): number =>
        scores.reduce((sum, it) => sum + it[name], 0) / scores.length;
      return {
        error: Math.max(...scores.map(({ error }) => error)),
        changed: mean('changed'),
        hitRate: mean('hitRate'),
      };
    });
  }
}

interface Draft {
  readonly flags: GivenFlags;
  readonly design: CoreDesign;
  /** Of a table, over the plain core. */
  readonly growth: number | undefined;
}

/** In logic or in RAM, whichever is greater. RAM counts only where the plain core has some. */
function growthOf(memoized: CoreDesign, plain: CoreDesign): number {
  const logic = estimateResources(memoized).logic / estimateResources(plain).logic;
  return Math.max(logic, ramBitsOf(memoized) / (ramBitsOf(plain) || Infinity));
}

/** Nothing if the core cannot be made, does not fit, or ignores its flags. */
function draftOf(pipeline: Pipeline, common: GivenFlags, flags: GivenFlags): Draft | undefined {
  const design = tryDraft(pipeline, { ...common, ...flags });
  if (!design || excessesOf(design).length > 0) return undefined;
  if (flags.phases && design.phases.length === 1) return undefined;
  const { format } = design.options.flags;
  const plain = design.memo && tryDraft(pipeline, { ...common, format, ii: 1 });
  return { flags, design, growth: plain && growthOf(design, plain) };
}

/** No table is over twice as fast, so of those twice as large only the least is worth a run. */
function withoutHopelessTables(drafts: readonly Draft[]): Draft[] {
  const least = Math.min(...drafts.map(({ growth = Infinity }) => growth));
  const smallest = drafts.find(({ growth }) => growth === least);
  return drafts.filter((draft) => draft === smallest || (draft.growth ?? 0) < 2);
}

function weigh({ flags, design, growth }: Draft, referee: Referee, rows: number): Choice {
  const { hitRate, ...accuracy } = referee.judge(design.options);
  return {
    flags: flagWords(flags),
    ...estimateResources(design),
    fps: (design.clockMhz * 1e6) / (clocksPerFrame(design, rows) * (2 - hitRate)),
    ...accuracy,
    efficiency: growth && 2 / (2 - hitRate) / growth,
  };
}

function beats(a: Choice, b: Choice): boolean {
  const gains = [
    ...RESOURCE_NAMES.map((name) => b[name] - a[name]),
    a.fps - b.fps,
    b.error - a.error,
    b.changed - a.changed,
  ];
  return gains.every((gain) => gain >= 0) && gains.some((gain) => gain > 0);
}

/** The smallest first. */
function unbeaten(choices: readonly Choice[]): Choice[] {
  return choices
    .filter((choice) => !choices.some((other) => beats(other, choice)))
    .toSorted((a, b) => a.logic - b.logic);
}

export function explore(
  pipeline: Pipeline,
  images: readonly NamedImage[],
  given: GivenFlags,
  goal: Goal,
): Exploration {
  const { flags: asked } = parseCoreOptions({ ...given, width: 1 });
  const frames = framesOf(images, pipeline.operation, asked);
  expectOneShape(images, 'Give frames as the core will get them, all of one size.');
  const [{ image: shape }] = images;
  const { width, height, channels, type } = shape;
  const common = {
    ...given,
    width,
    channels: channels > 1 ? channels : undefined,
    type: type === 'u8' ? undefined : type,
  };
  const streamed = streamedPart(pipeline, { ...asked, width, channels, type }, height);
  const isReal = hasRealStages(streamed.graph);
  const base = draftCore(
    pipeline,
    parseCoreOptions({ ...(isReal && { format: WIDEST_FORMAT }), ...common, ii: 1 }),
  );
  const referee = new Referee(streamed, frames);

  const drafts = candidateFlags(given, isReal, base.longestInterval).flatMap(
    (flags) => draftOf(pipeline, common, flags) ?? [],
  );
  const all = withoutHopelessTables(drafts).map((draft) => weigh(draft, referee, height));
  if (all.length === 0) checkFits(pipeline, base);

  const isWorthy = ({ efficiency = Infinity }: Choice): boolean => efficiency > 1;
  const choices = unbeaten(all.filter(isWorthy));
  return {
    ...goal,
    frame: describeShape(shape),
    clockMhz: base.clockMhz,
    choices,
    poorTables: all.filter((choice) => !isWorthy(choice)),
    best: choices.find(({ fps, error }) => fps >= (goal.fps ?? 0) && error <= goal.maxError),
    commonFlags: flagWords(common),
  };
}
