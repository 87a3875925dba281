// The frame that a core's testbench sends, and what the reference makes of it.

import { createImage, type Image, type ImageShape, SAMPLE_TYPES } from '@stripline/core/sdk';
import { bindCore, type BoundPhase, referenceOf } from '../binding.ts';
import { type CoreDesign, leastRowsOf } from '../design.ts';
import { noiseFrom } from '../noise.ts';
import type { Pipeline } from '../pipeline.ts';

const TEST_ROWS = 12;
const PATCH_SIDE = 6;

export interface Vectors {
  readonly phases: readonly BoundPhase[];
  readonly inputs: readonly Image[];
  readonly expected: readonly Image[];
}

/** Patches of noise and of one level, so that a table both misses and hits. */
function testImage(shape: ImageShape, seed: number): Image {
  const image = createImage(shape);
  const { min, max } = SAMPLE_TYPES[shape.type];
  const noise = noiseFrom(seed);
  for (let at = 0; at < image.data.length; at++) {
    const drawn = noise() / 2 ** 32;
    const patch = Math.floor((Math.floor(at / shape.channels) % shape.width) / PATCH_SIDE);
    const share = patch % 2 ? (patch % 7) / 7 : drawn;
    image.data[at] = min + Math.floor(share * (max - min + 1));
  }
  return image;
}

export function vectorsFor(pipeline: Pipeline, design: CoreDesign): Vectors {
  const { options, cuts } = design;
  const height = options.flags.height ?? TEST_ROWS + leastRowsOf(design);
  const binding = bindCore(pipeline, options, height);
  const phases = binding.phasesAfter(cuts);
  const inputs = binding.streamed.graph.inputs.map(testImage);
  const { images } = referenceOf(binding.streamed, inputs, options);
  const expected = phases[phases.length - 1].outputs.map(createImage);
  expected.forEach(({ data }, at) => data.set(images[at].data));
  return { phases, inputs, expected };
}
