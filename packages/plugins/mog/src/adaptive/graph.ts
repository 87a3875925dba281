// The mixture of Zivkovic, "Improved Adaptive Gaussian Mixture Model for Background Subtraction",
// in fixed point. Three things let it hold a background that moves, where the plain one cannot:
// a mode learns at the rate divided by its weight, so a young one settles at once; modes that are
// not seen die out, so each pixel has as many as it needs; and nine tenths of the weight is
// background, so a leaf that passes now and then belongs to it.
//
// It is a graph, and so runs on every back end. Modes are ranked where needed, and never sorted.

import { chunksOf, defineGraph, type Stage } from '@stripline/core/sdk';
import { grey } from '@stripline/plugin-filters';

export const MODES = 5;
/** Fraction bits: of means and variances, of weights, of the rate, and of a mode's own rate. */
export const [LEVEL_BITS, WEIGHT_BITS, RATE_BITS] = [8, 20, 16];
const STEP_BITS = 13;
const ONE = 2 ** WEIGHT_BITS;
const MOST_RATE = 2 ** (RATE_BITS - 1);

const FRESH_VARIANCE = 15 << LEVEL_BITS;
const [LEAST_VARIANCE, MOST_VARIANCE] = [4 << LEVEL_BITS, 75 << LEVEL_BITS];
/** In variances: a mode learns from 3 deviations, and explains 4. */
const [LEARNS_WITHIN, EXPLAINS_WITHIN] = [9, 16];
const BACKGROUND_WEIGHT = Math.round(0.9 * ONE);
/** Each living mode pays this part of the rate on every frame. */
const UPKEEP_DIVISOR = 20;
/** No mode explains a level that is further off, so the squares stay small. */
const FAR = 64 << LEVEL_BITS;

interface Mode {
  readonly mean: Stage;
  readonly variance: Stage;
  readonly weight: Stage;
}

interface Sighting extends Mode {
  readonly offset: Stage;
  readonly square: Stage;
  readonly isAlive: Stage;
  /** Orders the modes by weight, and is never equal for two. It is above 0. */
  readonly rank: Stage;
}

const sum = (stages: readonly Stage[]): Stage => stages.reduce((a, b) => a.add(b));
const most = (stages: readonly Stage[]): Stage => stages.reduce((a, b) => a.max(b));

function sight(
  [mean, storedVariance, storedWeight]: readonly Stage[],
  index: number,
  level: Stage,
): Sighting {
  const weight = storedWeight.clamp(0, ONE);
  const offset = level.sub(mean).clamp(-FAR, FAR);
  return {
    mean,
    weight,
    offset,
    variance: storedVariance.min(MOST_VARIANCE),
    square: offset.mul(offset).shiftRight(LEVEL_BITS),
    isAlive: weight.greaterThan(0),
    rank: weight.shiftLeft(3).add(MODES - index),
  };
}

function isWithin({ square, variance, isAlive }: Sighting, variances: number): Stage {
  return square.lessThan(variance.mul(variances)).and(isAlive);
}

/** A mode is background while those heavier than it, less this frame's decay, are not enough. */
function isExplained(modes: readonly Sighting[], rate: Stage): Stage {
  const enough = rate.shiftLeft(WEIGHT_BITS - RATE_BITS).add(BACKGROUND_WEIGHT);
  const verdicts = modes.map((mode) => {
    const others = modes.filter((other) => other !== mode);
    const heavier = sum(
      others.map(({ rank, weight }) => rank.greaterThan(mode.rank).select(weight, 0)),
    );
    return heavier.lessThan(enough).and(isWithin(mode, EXPLAINS_WITHIN));
  });
  return most(verdicts);
}

/** The owner earns and all pay. Then all give up their share of any surplus over a total of one. */
function learnWeights(modes: readonly Sighting[], isOwner: readonly Stage[], rate: Stage): Stage[] {
  const income = rate.shiftLeft(WEIGHT_BITS - RATE_BITS);
  const upkeep = income.div(UPKEEP_DIVISOR);
  const earned = modes.map(({ weight, isAlive }, index) =>
    weight.add(isOwner[index].select(income, 0)).sub(isAlive.select(upkeep, 0)),
  );
  const surplus = sum(earned)
    .sub(ONE)
    .shiftRight(WEIGHT_BITS - RATE_BITS, 'half-up')
    .clamp(-MOST_RATE, MOST_RATE);
  return modes.map(({ weight }, index) => {
    // Five bits go first, so that the product fits.
    const share = weight
      .shiftRight(5, 'half-up')
      .mul(surplus)
      .shiftRight(RATE_BITS - 5, 'half-up');
    return earned[index].sub(share).clamp(0, ONE);
  });
}

/** The owner's mean and variance, moved towards the level by the rate over its new weight. */
function learnShape(
  owned: (pick: (mode: Sighting) => Stage) => Stage,
  weight: Stage,
  rate: Stage,
): Omit<Mode, 'weight'> {
  const coarseWeight = weight.shiftRight(2).max(1);
  const scaledRate = rate.shiftLeft(STEP_BITS + WEIGHT_BITS - 2 - RATE_BITS);
  const step = scaledRate
    .add(coarseWeight.shiftRight(1))
    .div(coarseWeight)
    .clamp(0, 2 ** STEP_BITS);
  const moved = (value: Stage, by: Stage): Stage =>
    value.add(by.mul(step).shiftRight(STEP_BITS, 'half-up'));
  const variance = owned((mode) => mode.variance);
  const square = owned((mode) => mode.square).clamp(0, LEARNS_WITHIN * MOST_VARIANCE);
  return {
    mean: moved(
      owned((mode) => mode.mean),
      owned((mode) => mode.offset),
    ),
    variance: moved(variance, square.sub(variance)).clamp(LEAST_VARIANCE, MOST_VARIANCE),
  };
}

function learn(modes: readonly Sighting[], level: Stage, rate: Stage): Mode[] {
  // The owner is the heaviest mode that is near. If none is, the lightest starts afresh.
  const nearest = most(modes.map((mode) => isWithin(mode, LEARNS_WITHIN).select(mode.rank, 0)));
  const isNew = nearest.equals(0);
  const chosen = isNew.select(
    modes.map(({ rank }) => rank).reduce((a, b) => a.min(b)),
    nearest,
  );
  const isOwner = modes.map(({ rank }) => rank.equals(chosen));
  const ofOwner = (values: readonly Stage[]): Stage =>
    values.reduce((other, value, index) => isOwner[index].select(value, other));

  const weights = learnWeights(modes, isOwner, rate);
  const learnt = learnShape((pick) => ofOwner(modes.map(pick)), ofOwner(weights), rate);
  const mean = isNew.select(level, learnt.mean);
  const variance = isNew.select(FRESH_VARIANCE, learnt.variance);
  return modes.map((mode, index) => ({
    mean: isOwner[index].select(mean, mode.mean),
    variance: isOwner[index].select(variance, mode.variance),
    weight: isOwner[index]
      .and(isNew)
      .select(rate.shiftLeft(WEIGHT_BITS - RATE_BITS), weights[index]),
  }));
}

/**
 * Takes a frame, the rate as an image of one pixel, and each mode's mean, variance and weight.
 * Gives the mask, and then the modes in the same order.
 */
export const adaptiveGraph = defineGraph({
  name: 'mog: adaptive',
  build([frame, rateImage, ...planes]) {
    const level = grey(frame).shiftLeft(LEVEL_BITS);
    const rate = level.and(0).add(rateImage.reduceMax()).clamp(0, MOST_RATE);
    const modes = chunksOf(planes, 3).map((mode, index) => sight(mode, index, level));
    const state = learn(modes, level, rate).flatMap(({ mean, variance, weight }, index) => [
      [`mean${index}`, mean.saturate('u16')] as const,
      [`variance${index}`, variance.saturate('u16')] as const,
      [`weight${index}`, weight.saturate('s32')] as const,
    ]);
    return {
      mask: isExplained(modes, rate).select(0, 255).saturate('u8'),
      ...Object.fromEntries(state),
    };
  },
});
