import { definePlugin, type Image, type OperationContext } from '@stripline/core/sdk';
import type { Detector } from './detect/detector.ts';
import { formats } from './formats/index.ts';
import { convEngine } from './network/engine/engine.ts';
import { detect, type DetectorOptions } from './operations/detect.ts';
import type { FeatureExtractor } from './resnet/features.ts';

export { type DetectorOptions } from './operations/detect.ts';
export { sizeParameter } from './operations/parameters.ts';
export type { Detector } from './detect/detector.ts';
export { type Detection, type Detections, detectionsKind } from './kinds/detections.ts';
export { exactProduct, type Rescaling, scaledProduct, type WordMatrix } from './network/product.ts';
export type { FeatureExtractor, Features } from './resnet/features.ts';

/** A Darknet model for an op of your own, loaded once and then given a picture at a time. */
export async function openDetector(
  options: DetectorOptions,
  context: OperationContext,
): Promise<Detector> {
  return (await import('./detect/detector.ts')).Detector.open(options, context);
}

/**
 * ResNet-18 as far as `layer3`, in 8 bits on the `conv` engine, with the ranges that `sample` gives.
 * `weights` names a safetensors file. Without it, timm's are downloaded on first use.
 */
export async function openResNet(
  weights: string | undefined,
  sample: Image,
  context: OperationContext,
): Promise<FeatureExtractor> {
  return (await import('./resnet/features.ts')).openExtractor(weights, sample, context);
}

export default definePlugin({
  name: 'cnn',
  apiVersion: 1,
  operations: [detect],
  formats,
  engines: [convEngine],
});
