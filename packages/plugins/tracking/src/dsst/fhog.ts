// The features of Felzenszwalb, Girshick, McAllester and Ramanan, "Object Detection with
// Discriminatively Trained Part-Based Models", in integers: binned with no division or arctangent,
// and normalised by L1. It is a graph, and so runs on every back end.

import { defineGraph, Stage, times } from '@stripline/core/sdk';

export const FHOG_FEATURES = 31;
/** The features are in 4,096ths. */
export const FEATURE_BITS = 12;

const DIRECTIONS = 9;
const RECIPROCAL_BITS = 24;
const MOST_SHARE = 256;
/** Keeps the noise of a flat block from being blown up. */
const LEAST_ENERGY = 16;
const REPLICATE = { border: 'replicate' } as const;

export interface FhogSettings {
  /** The side of a cell: 2, 4 or 8. */
  readonly cell: number;
  /** How many patches lie side by side in the image. Each has borders of its own. */
  readonly patches: number;
  /** Whether to add the cell's mean, less a half, as a last feature. */
  readonly withGrey: boolean;
}

const sum = (stages: readonly Stage[]): Stage => stages.reduce((a, b) => a.add(b));

/** The neighbour to the left (-1) or right (1), within the same patch. */
function beside(stage: Stage, side: number, patches: number): Stage {
  const neighbour = stage.at(side, 0, REPLICATE);
  if (patches === 1) return neighbour;
  const [width, x] = [stage.width / patches, stage.coordinate('x')];
  const column = x.sub(x.div(width).mul(width));
  return column.equals(side < 0 ? 0 : width - 1).select(stage, neighbour);
}

/**
 * One of 18 bins, centred on multiples of 20 degrees: a count of the bin edges that it has passed.
 */
function binOf(across: Stage, down: Stage): Stage {
  const isOpposite = down.lessThan(0).or(down.equals(0).and(across.lessThan(0)));
  const [x, y] = [isOpposite.select(across.mul(-1), across), down.abs()];
  const edgesAhead = times(DIRECTIONS, (edge) => {
    const angle = ((edge + 0.5) * Math.PI) / DIRECTIONS;
    return y
      .mul(Math.round(1024 * Math.cos(angle)))
      .lessThan(x.mul(Math.round(1024 * Math.sin(angle))));
  });
  const bin = isOpposite.select(2 * DIRECTIONS, DIRECTIONS).sub(sum(edgesAhead));
  return bin.equals(2 * DIRECTIONS).select(0, bin);
}

function cellSums(stage: Stage, cell: number): Stage {
  if (cell === 1) return stage;
  const pairs = stage.add(stage.at(0, 1, REPLICATE));
  return cellSums(pairs.add(pairs.at(1, 0, REPLICATE)).downsample(), cell / 2);
}

function histogramOf(image: Stage, { cell, patches }: FhogSettings): Stage[] {
  const across = beside(image, 1, patches).sub(beside(image, -1, patches));
  const down = image.at(0, 1, REPLICATE).sub(image.at(0, -1, REPLICATE));
  const magnitude = across.mul(across).add(down.mul(down)).sqrt().named('magnitude');
  const bin = binOf(across, down).named('bin');
  return times(2 * DIRECTIONS, (index) => cellSums(bin.equals(index).select(magnitude, 0), cell));
}

/**
 * For each of the four 2x2 blocks that hold a cell: what turns a bin into its share of that block.
 */
function normalisersOf(energy: Stage, patches: number): ((bin: Stage) => Stage)[] {
  const pairs = [-1, 1].map((side) => energy.add(beside(energy, side, patches)));
  const blocks = [-1, 1].flatMap((side) =>
    pairs.map((pair) => pair.add(pair.at(0, side, REPLICATE))),
  );
  return blocks.map((block) => {
    const reciprocal = block
      .and(0)
      .add(2 ** RECIPROCAL_BITS)
      .div(block.add(LEAST_ENERGY));
    // No bin outweighs its block, so the product fits. Intervals cannot see that, so it is split.
    const [high, low] = [
      reciprocal.shiftRight(FEATURE_BITS),
      reciprocal.and(2 ** FEATURE_BITS - 1),
    ];
    return (bin) => bin.mul(high).add(bin.mul(low).shiftRight(FEATURE_BITS)).min(MOST_SHARE);
  });
}

function meanOf(image: Stage, cell: number): Stage {
  const white = 255 * cell ** 2;
  return cellSums(image, cell)
    .shiftLeft(FEATURE_BITS)
    .add(white / 2)
    .div(white)
    .sub(2 ** (FEATURE_BITS - 1));
}

/** Gives a pixel for each cell: 18 signed bins, 9 unsigned ones, and the texture of four blocks. */
export const fhog = defineGraph<FhogSettings>({
  name: 'fhog',
  build([image], settings) {
    const signed = histogramOf(image, settings);
    const unsigned = times(DIRECTIONS, (index) => signed[index].add(signed[index + DIRECTIONS]));
    const normalisers = normalisersOf(sum(unsigned), settings.patches);
    const shares = [...signed, ...unsigned].map((bin) => normalisers.map((share) => share(bin)));
    const textures = normalisers.map((_, block) =>
      sum(shares.slice(-DIRECTIONS).map((own) => own[block])).shiftRight(1),
    );
    const grey = settings.withGrey ? [meanOf(image, settings.cell)] : [];
    const [first, ...others] = [...shares.map(sum), ...textures, ...grey];
    return Stage.merge(first, ...others).saturate('s16');
  },
});
