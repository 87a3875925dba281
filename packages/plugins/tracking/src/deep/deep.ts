// ILNET, of El-Shafie, Zaki and Habib: fixed convolution features, and two small networks that are
// trained on the clip itself. One tells the target from its background, and one says which way a
// window should move. Every frame costs the same: three maps, two searches and one step of training.

import type { Image, OperationContext } from '@stripline/core/sdk';
import type { Box } from '@stripline/plugin-images';
import { boxOf, grown, inside, type Pose, poseOf } from '../target/pose.ts';
import type { Sighting, Tracker } from '../target/tracker.ts';
import { Draws } from './draws.ts';
import { Head } from './head.ts';
import { COARSE, type Extent, FINE, Mapper } from './mapper.ts';
import { pointAt, WINDOW_LENGTH } from './maps.ts';
import { Memory, MOVES, type View } from './memory.ts';
import { SCALE_STEP, searchCoarsely, searchFinely } from './search.ts';

export interface DeepParameters {
  readonly weights?: string;
  readonly learningRate?: number;
  readonly seed?: number;
}

const HIDDEN = [512, 512];
const LEARNING_RATE = 1 / 64;
const FIRST_STEPS = 90;
const LEAST_CONFIDENCE = 0.5;
/** Views of the first frame that are this much too wide or too narrow teach the target's size. */
const WRONG_SCALE = 1.5;

function scaled({ centre, size }: Pose, factor: number): Pose {
  return { centre, size: { width: size.width * factor, height: size.height * factor } };
}

async function firstMemory(
  frame: Image,
  target: Pose,
  mapper: Mapper,
  draws: Draws,
): Promise<Memory> {
  const viewsOf = async (factors: readonly number[], extent: Extent): Promise<View[]> => {
    const views: View[] = [];
    for (const factor of factors) {
      const centre = pointAt(target, { x: draws.within(0.5), y: draws.within(0.5) });
      views.push({
        map: await mapper.map(frame, scaled({ ...target, centre }, factor), extent),
        target,
      });
    }
    return views;
  };
  const scenes = await viewsOf([1, 1, 1, 1], COARSE);
  const objects = await viewsOf([1, 1, 1, 1, SCALE_STEP, 1 / SCALE_STEP], FINE);
  const misfits = await viewsOf([WRONG_SCALE, WRONG_SCALE, 1 / WRONG_SCALE, 1 / WRONG_SCALE], FINE);
  return new Memory({ objects, scenes, misfits }, draws);
}

export async function startDeep(
  first: Image,
  box: Box,
  { weights, learningRate = LEARNING_RATE, seed = 1 }: DeepParameters,
  context: OperationContext,
): Promise<Tracker> {
  let pose = poseOf(box, first);
  const draws = new Draws(seed);
  const mapper = await Mapper.open(first, pose, weights, context);
  const memory = await firstMemory(first, pose, mapper, draws);
  const [classifier, localiser] = [2, MOVES.length].map(
    (classes) => new Head([WINDOW_LENGTH, ...HIDDEN, classes], draws, context),
  );
  for (let step = 0; step < FIRST_STEPS; step++) {
    context.progress({ label: 'Learning the target', done: step, total: FIRST_STEPS });
    await classifier.train(memory.classifierBatch(), learningRate);
    await localiser.train(memory.localiserBatch(), learningRate);
  }

  async function follow(frame: Image): Promise<Sighting> {
    const scene = await mapper.map(frame, pose, COARSE);
    const near = { ...pose, centre: await searchCoarsely(scene, classifier, localiser) };
    const smaller = await mapper.map(frame, scaled(near, 1 / SCALE_STEP), FINE);
    const larger = await mapper.map(frame, scaled(near, SCALE_STEP), FINE);
    const { centre, growth, confidence } = await searchFinely(near, [smaller, larger], classifier);
    if (confidence >= LEAST_CONFIDENCE) {
      pose = { centre: inside(centre, frame), size: grown(pose.size, growth, frame) };
      memory.store(
        { map: growth < 1 ? smaller : larger, target: pose },
        { map: scene, target: pose },
      );
    }
    await classifier.train(memory.classifierBatch(), learningRate);
    return { box: boxOf(pose), confidence };
  }
  return { follow };
}
