// Danelljan, Häger, Khan and Felsberg, "Discriminative Scale Space Tracking", in its fast form: one
// correlation filter finds the target's place, and a second its size.

import type { Image, OperationContext } from '@stripline/core/sdk';
import { greyOf } from '@stripline/plugin-filters';
import type { Box } from '@stripline/plugin-images';
import type { Multiply } from '../algebra/dft.ts';
import { fixedProduct } from '../product/fixed.ts';
import { matrixProduct } from '../product/kernel.ts';
import { boxOf, grown, inside, poseOf } from '../target/pose.ts';
import type { Tracker } from '../target/tracker.ts';
import type { DsstParameters } from './parameters.ts';
import { ScaleSearch } from './scale.ts';
import { TranslationSearch } from './translation.ts';

const LEARNING_RATE = 0.025;

export async function startDsst(
  first: Image,
  box: Box,
  parameters: DsstParameters,
  context: OperationContext,
): Promise<Tracker> {
  let pose = poseOf(box, first);
  const multiply: Multiply = (product) =>
    parameters.dft === 'fixed'
      ? fixedProduct(product, context)
      : context.hostKernel(matrixProduct, product);
  const translation = new TranslationSearch(pose.size, parameters, multiply, context);
  const scale =
    parameters.scales > 1 ? new ScaleSearch(pose.size, parameters, multiply, context) : undefined;
  // A caller may fill one image again and again, so each frame gets an identity of its own.
  const prepare = async (frame: Image): Promise<Image> => ({ ...(await greyOf(frame, context)) });
  const learn = async (frame: Image, rate: number): Promise<void> => {
    await translation.learn(frame, pose, rate);
    await scale?.learn(frame, pose, rate);
  };
  await learn(await prepare(first), 1);
  return {
    async follow(next) {
      const frame = await prepare(next);
      const { centre, confidence } = await translation.locate(frame, pose);
      pose = { ...pose, centre: inside(centre, frame) };
      if (scale) pose = { ...pose, size: grown(pose.size, await scale.locate(frame, pose), frame) };
      await learn(frame, parameters.learningRate ?? LEARNING_RATE);
      return { box: boxOf(pose), confidence };
    },
  };
}
