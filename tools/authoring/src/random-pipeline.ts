// Seeded random graphs that use every method of the DSL, for testing back ends.

import {
  definePipeline,
  type Matrix,
  type Operation,
  type Scalar,
  Stage,
  StriplineError,
  times,
} from '@stripline/core/sdk';
import { Random } from './random.ts';

const TYPES = ['u8', 'u16', 's16', 's32'] as const;
const BINARY = [
  'add',
  'sub',
  'mul',
  'div',
  'min',
  'max',
  'and',
  'or',
  'xor',
  'lessThan',
  'greaterThan',
  'equals',
] as const;
const MOST_PIXELS = 20_000;

/** Makes a stage from the latest one. `other` has the same size. */
type Step = (last: Stage, other: Stage, random: Random) => Stage;

function matrix(random: Random, min: number, max: number): Matrix {
  const [width, height] = [random.integer(1, 5), random.integer(1, 5)];
  return times(height, () => times(width, () => random.integer(min, max)));
}

/** A large element cut by four diagonal bounds, and so convex. It need not hold its origin. */
function octagon(random: Random): Matrix {
  const [width, height] = [random.integer(1, 21), random.integer(1, 21)];
  const cuts = times(4, () => random.integer(0, Math.min(width, height)));
  const isInside = (x: number, y: number): boolean =>
    [x + y, width - 1 - x + y, x + height - 1 - y, width + height - 2 - x - y].every(
      (distance, corner) => distance >= cuts[corner],
    );
  return times(height, (y) => times(width, (x) => Number(isInside(x, y))));
}

function border(random: Random): { border: 'reflect101' | 'replicate' | 'zero' } {
  return { border: random.pick(['reflect101', 'replicate', 'zero']) };
}

function within({ range }: Stage, random: Random): number {
  return random.pick([
    range.min,
    range.max,
    0,
    1,
    255,
    random.integer(range.min, range.max),
    random.integer(-300, 300),
  ]);
}

const STEPS: readonly Step[] = [
  (last, other, random) => last[random.pick(BINARY)](other).add(random.pick([0, last])),
  (last, _, random) => last[random.pick(BINARY)](within(last, random)).add(random.pick([0, last])),
  (last, other) => last.sub(other).abs(),
  (last, other, random) =>
    last[random.pick(['add', 'sub'] as const)](other).saturate(random.pick(TYPES)),
  (last, other) => last.add(other).shiftRight(1, 'half-up'),
  (last, other, random) =>
    other.greaterThan(within(other, random)).select(last, random.pick([other, -7])),
  (last, other, random) => other.and(3).select(last, within(last, random)),
  (last, _, random) => last.sqrt(random.pick(['floor', 'nearest'])),
  (last) => last.bitLength().add(last),
  (last, _, random) => last.shiftLeft(random.integer(0, 12)),
  (last, _, random) =>
    last.shiftRight(random.integer(0, 9), random.pick(['floor', 'half-up', 'half-even'])),
  (last, other, random) => last[random.pick(['shiftLeft', 'shiftRight'] as const)](other.and(7)),
  (last, other, random) =>
    last.mul(64).add(other.mul(16)).shiftRight(random.integer(1, 7), 'half-even'),
  (last, _, random) => last.abs().div(random.integer(1, 99)),
  (last, _, random) => last.at(random.integer(-4, 4), random.integer(-4, 4), border(random)),
  (last, _, random) =>
    last.at(random.integer(-200, 200), random.integer(-40, 40), border(random)).add(last),
  (last, _, random) => last.correlate(matrix(random, -9, 9), border(random)),
  (last, _, random) =>
    last.correlate(
      [
        [2, -4, 6],
        [-3, 6, -9],
      ],
      border(random),
    ),
  (last, _, random) => last.windowSum(random.integer(1, 7), random.integer(1, 7), border(random)),
  (last, _, random) =>
    last[random.pick(['windowMin', 'windowMax'] as const)](
      random.integer(1, 24),
      random.integer(1, 24),
    ),
  (last, _, random) => last[random.pick(['maskMin', 'maskMax'] as const)](matrix(random, 0, 2)),
  (last, _, random) =>
    last.windowMedian(random.integer(1, 4), random.integer(1, 3), border(random)),
  (last, _, random) => last[random.pick(['maskMin', 'maskMax'] as const)](octagon(random)),
  (last, _, random) => last.windowMax(random.integer(1, 3), random.integer(13, 60)),
  (last, _, random) => last.maskMedian(matrix(random, 0, 1), border(random)),
  (last, _, random) => last.add(last.coordinate(random.pick(['x', 'y']))),
  (last, other, random) => last.sub(other[random.pick(['reduceMin', 'reduceMax'] as const)]()),
  (last, other) =>
    last.channels === 1 ? Stage.merge(last, other.channel(0), last.add(1)) : last.channel(1),
  (last) => last.downsample(),
  (last) => (last.width * last.height < MOST_PIXELS / 4 ? last.upsample() : last),
  (last, _, random) =>
    last
      .downsample()
      .upsample()
      .windowSum(random.integer(1, 5), random.integer(1, 5), border(random)),
  (last) => last.downsample().upsample().crop(last.width, last.height).sub(last),
];

function grow(stages: readonly Stage[], random: Random): Stage {
  const last = stages[stages.length - 1];
  const peers = stages.filter(
    ({ width, height }) => width === last.width && height === last.height,
  );
  try {
    return random.pick(STEPS)(last, random.pick(peers), random);
  } catch (error) {
    // The step did not suit its operands. Most often they had grown too wide.
    if (error instanceof StriplineError) {
      return last.xor(last.shiftRight(11)).and(random.pick([0xff, 0xfff]));
    }
    throw error;
  }
}

/** A pipeline of `steps` random stages over any number of images of one size. */
export function randomPipeline(seed: number, steps: number): Operation {
  return definePipeline({
    name: `random-${seed}`,
    summary: 'A seeded random graph',
    inputs: ['images...'],
    outputs: ['output', 'side'],
    build({ images }): Record<string, Stage | Scalar> {
      const random = new Random(seed);
      const stages: Stage[] = [...images];
      times(steps, () => stages.push(grow(stages, random)));
      return {
        output: stages[stages.length - 1].saturate(random.pick([...TYPES, 's32', 's32'])),
        side: random.pick(stages).saturate('s32'),
        total: random.pick(stages).channel(0).reduceSum(),
      };
    },
  });
}
