// From floats to integers, after Jacob et al., "Quantization and Training of Neural Networks for
// Efficient Integer-Arithmetic-Only Inference". The host does it once, for every back end.

import { groupBy, inputError, times } from '@stripline/core/sdk';
import type { Extent } from './calibrate.ts';
import {
  factorOf,
  type FloatCoefficients,
  type FloatNetwork,
  type Format,
  highOf,
  type IntegerCoefficients,
  type IntegerNetwork,
  LARGEST_SCALE,
  SUMS,
  WIDE,
} from './network.ts';
import { type Layer, termsOf } from './topology.ts';

export interface Quantised {
  readonly network: IntegerNetwork;
  /** What a step of the input stands for. */
  readonly inputUnit: number;
  /** The same for each channel of each output. */
  readonly outputUnits: readonly (readonly number[])[];
  /** Layers whose weights lost some of their range, so that no sum can pass 32 bits. */
  readonly coarsened: readonly number[];
}

export interface Recipe {
  /** One for each tensor, for 8-bit activations. Without them, activations are Q7.8. */
  readonly extents?: readonly Extent[];
  /** Whether the outputs that no layer reads are left as whole sums. */
  readonly keepsSums: boolean;
}

interface Coding extends Format {
  readonly unit: number;
}

const MOST_WEIGHT = 127;
/** A layer that would have to keep its weights under this is refused. */
const LEAST_WEIGHT = 15;
const MOST_SUM = 2 ** 31 - 1;
const Q7_8: Coding = { ...WIDE, unit: 2 ** -8 };

function overflow({ index }: Layer, advice: string): Error {
  const message = `The sums of layer ${index} could overflow in integers.`;
  return inputError(
    'could-overflow',
    message,
    `Choose the precision ${advice}, or check the weights.`,
  );
}

function codingOver({ least, greatest }: Extent, leastUnit = 0): Coding {
  const unit = Math.max((greatest - least) / 255, leastUnit) || 1;
  return { bits: 8, unit, low: Math.round(least / unit) || 0 };
}

/** A shortcut has two weights, so they can be the whole numbers nearest to their ratio. */
function bestUnit(values: Float64Array, largest: number): number {
  const errorOf = (unit: number): number =>
    values.reduce((total, value) => total + Math.abs(value - unit * Math.round(value / unit)), 0);
  const units = times((MOST_WEIGHT + 1) / 2, (step) => largest / (64 + step));
  return units.reduce((best, unit) => (errorOf(unit) < errorOf(best) ? unit : best));
}

/** A layer's weights and biases in integers, and what a step of each channel's sum stands for. */
interface Sums extends Pick<IntegerCoefficients, 'weights' | 'bias'> {
  readonly units: number[];
  readonly isCoarsened: boolean;
}

/** Multiplies weights by their sources' units, which take turns, and measures their magnitudes. */
function scaleAndMeasure(
  values: Float64Array,
  units: Float64Array,
): Record<'largest' | 'total', number> {
  let largest = 0;
  let total = 0;
  for (let term = 0; term < values.length; term++) {
    values[term] *= units[term % units.length];
    largest = Math.max(largest, Math.abs(values[term]));
    total += Math.abs(values[term]);
  }
  return { largest, total };
}

function sumsOf(layer: Layer, floats: FloatCoefficients, sources: readonly Coding[]): Sums {
  const terms = termsOf(layer);
  const reach = Math.max(...sources.flatMap((source) => [-source.low, highOf(source)]));
  // Rounding may add a half to each weight.
  const room = MOST_SUM - (terms * reach) / 2 - 1;
  const [weights, bias] = [
    new Int16Array(floats.weights.length),
    new Int32Array(floats.bias.length),
  ];
  const values = new Float64Array(terms);
  const sourceUnits = Float64Array.from(sources, ({ unit }) => unit);
  let isCoarsened = false;
  const units = times(bias.length, (output) => {
    values.set(floats.weights.subarray(output * terms, (output + 1) * terms));
    const { largest, total } = scaleAndMeasure(values, sourceUnits);
    const finest = layer.isConvolution ? largest / MOST_WEIGHT : bestUnit(values, largest);
    if (total * reach * LEAST_WEIGHT > largest * room) throw overflow(layer, 'float');
    isCoarsened ||= total * reach > finest * room;
    const unit = Math.max(finest, (total * reach + Math.abs(floats.bias[output])) / room);
    if (unit === 0) return 0;
    for (let term = 0; term < terms; term++) {
      weights[output * terms + term] = Math.round(values[term] / unit);
    }
    bias[output] = Math.round(floats.bias[output] / unit);
    return unit;
  });
  return { weights, bias, units, isCoarsened };
}

function withFactors(
  layer: Layer,
  sums: Sums,
  floats: FloatCoefficients,
  target: Coding,
): IntegerCoefficients {
  const factors = (slopes: Float32Array): Int32Array =>
    Int32Array.from(slopes, (slope, output) => {
      const scale = target.bits === 32 ? 0 : (slope * sums.units[output]) / target.unit;
      if (!(scale < 1)) throw overflow(layer, 'int8 or float');
      return factorOf(Math.min(scale, LARGEST_SCALE));
    });
  return {
    weightBits: 8,
    weights: sums.weights,
    bias: sums.bias,
    positive: factors(floats.positive),
    negative: factors(floats.negative),
  };
}

export function quantise({ topology, coefficients }: FloatNetwork, recipe: Recipe): Quantised {
  const { layers, outputs } = topology;
  const { extents, keepsSums } = recipe;
  const codings = [extents ? codingOver(extents[0]) : Q7_8];
  const sums: Sums[] = [];

  const codingOf = (target: number, positions: readonly number[]): Coding => {
    const layer = layers[positions[0]];
    if (layer.kind === 'pool') return codings[layer.sources[0]];
    const isLinear = coefficients[positions[0]].negative.every((slope) => slope === 1);
    const isLast =
      outputs.includes(target) && !layers.some(({ sources }) => sources.includes(target));
    if (keepsSums && isLast && isLinear && layer.isConvolution) return { ...SUMS, unit: 0 };
    if (!extents) return Q7_8;
    if (!Number.isFinite(extents[target].greatest - extents[target].least)) {
      throw overflow(layer, 'another model');
    }
    // Steps finer than the sums' own would tell nothing more.
    const coarsest = Math.max(...positions.flatMap((position) => sums[position].units));
    return codingOver(extents[target], coarsest / LARGEST_SCALE);
  };

  const writers = groupBy(layers.keys(), (position) => layers[position].target);
  for (const [target, positions] of writers) {
    for (const position of positions) {
      const sources = layers[position].sources.map((source) => codings[source]);
      sums[position] = sumsOf(layers[position], coefficients[position], sources);
    }
    codings[target] = codingOf(target, positions);
  }
  return {
    network: {
      topology,
      formats: codings.map(({ bits, low }) => ({ bits, low })),
      coefficients: layers.map((layer, position) =>
        withFactors(layer, sums[position], coefficients[position], codings[layer.target]),
      ),
    },
    inputUnit: codings[0].unit,
    outputUnits: outputs.map((tensor) =>
      codings[tensor].bits === 32
        ? sums[layers.findIndex(({ target }) => target === tensor)].units
        : times(topology.tensors[tensor].channels, () => codings[tensor].unit),
    ),
    coarsened: layers.filter((_, position) => sums[position].isCoarsened).map(({ index }) => index),
  };
}
