// A Darknet weights file: a header, and then each convolution's floats in the order of the cfg.

import { inputError, times } from '@stripline/core/sdk';
import { floatsAt, type WeightsFile } from '../kinds/weights.ts';
import { areFinite, coefficientsOf, plainCoefficients } from '../network/floats.ts';
import type { FloatCoefficients, FloatNetwork } from '../network/network.ts';
import { type Layer, termsOf } from '../network/topology.ts';
import type { Design, Details } from './cfg.ts';

const EPSILON = 1e-6;
const VERSION_BYTES = 12;
const FLOAT_BYTES = 4;
const LINEAR: Details = { activation: 'linear', groups: 1, isNormalised: false };

/** From version 0.2, the count of images seen has 64 bits. */
function headerBytesOf(bytes: Buffer): number {
  const isOld =
    bytes.length >= VERSION_BYTES && 10 * bytes.readInt32LE(0) + bytes.readInt32LE(4) < 2;
  return VERSION_BYTES + (isOld ? 4 : 8);
}

function kernelFloatsOf(layer: Layer, { groups }: Details): number {
  return (layer.writes.count * layer.reads.count * layer.size ** 2) / groups;
}

function floatsOf(layer: Layer, details: Details): number {
  if (!layer.isConvolution) return 0;
  return kernelFloatsOf(layer, details) + layer.writes.count * (details.isNormalised ? 4 : 1);
}

/** Groups that are not depthwise run as a dense layer, with zeros between the groups. */
function ungrouped(weights: Float32Array, layer: Layer, { groups }: Details): Float32Array {
  if (groups === 1 || layer.kind === 'depthwise') return weights;
  const [outputs, terms] = [layer.writes.count, termsOf(layer) / groups];
  const dense = new Float32Array(weights.length * groups);
  for (let output = 0; output < outputs; output++) {
    const group = Math.floor((output * groups) / outputs);
    dense.set(
      weights.subarray(output * terms, (output + 1) * terms),
      (output * groups + group) * terms,
    );
  }
  return dense;
}

function readLayer(
  layer: Layer,
  details: Details,
  take: (count: number) => Float32Array,
): FloatCoefficients {
  if (!layer.isConvolution) return plainCoefficients(layer, details.activation);
  const [bias, scales, means, variances] = times(details.isNormalised ? 4 : 1, () =>
    take(layer.writes.count),
  );
  const weights = ungrouped(take(kernelFloatsOf(layer, details)), layer, details);
  const normalisation = details.isNormalised
    ? { scales, means, variances, epsilon: EPSILON }
    : undefined;
  return coefficientsOf(weights, bias, details.activation, normalisation);
}

export function loadWeights(design: Design, { name, bytes }: WeightsFile): FloatNetwork {
  const { topology } = design;
  const detailsOf = ({ index }: Layer): Details => design.details.get(index) ?? LINEAR;
  let offset = headerBytesOf(bytes);
  const wanted = topology.layers.reduce(
    (total, layer) => total + FLOAT_BYTES * floatsOf(layer, detailsOf(layer)),
    offset,
  );
  if (bytes.length !== wanted) {
    const message = `${name} has ${bytes.length} bytes, and the layers of ${design.name} need ${wanted}.`;
    const hint = 'Give the weights that were trained with this cfg, or download them again.';
    throw inputError('wrong-weights', message, hint);
  }
  const take = (count: number): Float32Array => {
    offset += count * FLOAT_BYTES;
    return floatsAt(bytes, offset - count * FLOAT_BYTES, count);
  };
  const coefficients = topology.layers.map((layer) => {
    const read = readLayer(layer, detailsOf(layer), take);
    if (areFinite(read)) return read;
    const message = `${name} has numbers that are not finite in layer ${layer.index}.`;
    throw inputError('file-damaged', message, 'Download it again, or use an earlier checkpoint.');
  });
  return { topology, coefficients };
}
