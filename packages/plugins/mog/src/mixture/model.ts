import type { Image, OperationContext } from '@stripline/core/sdk';
import type { BackgroundModel } from '../background/model.ts';
import type { ModelParameters } from '../operations/parameters.ts';
import { mixture } from './kernel.ts';
import { PRECISIONS } from './precision.ts';
import { type Constants, firstState } from './reference.ts';
import { BLOCK_PIXELS, blocksFor, createState } from './state.ts';
import { registersOf, type Tuning, tuningAt } from './tuning.ts';

const MOST_BATCH_FRAMES = 16;
const MOST_BATCH_PIXELS = 1 << 23;

function constantsOf(parameters: ModelParameters): Constants {
  const precision = PRECISIONS[parameters.precision];
  const stored = (variance: number = precision.defaultVariance): number =>
    variance << precision.varianceBits;
  return {
    precision,
    initVariance: stored(parameters.initVariance),
    minVariance: stored(parameters.minVariance),
  };
}

function registersAt(frame: number, parameters: ModelParameters): Tuning {
  const { defaultRate } = PRECISIONS[parameters.precision];
  const {
    alpha = defaultRate,
    beta = defaultRate,
    match = 2.5,
    threshold = 0.7,
    changes = [],
  } = parameters;
  return registersOf(tuningAt(frame, { alpha, beta, match, threshold }, changes));
}

/** The plain model. Its state is the host's, so any batch may run on any back end. */
export function mixtureModel(
  first: Image,
  parameters: ModelParameters,
  context: OperationContext,
): BackgroundModel {
  const { width, height } = first;
  const pixels = width * height;
  const constants = constantsOf(parameters);
  const batchLength = Math.min(MOST_BATCH_FRAMES, Math.ceil(MOST_BATCH_PIXELS / pixels));
  const greys = new Uint8Array(batchLength * blocksFor(pixels) * BLOCK_PIXELS);
  let state = context.host('mog: first frame', () => firstState(first, constants));
  let spare = createState(pixels);
  let framesSeen = 1;
  return {
    batchLength,
    stateBytes: pixels * constants.precision.stateBytes,
    async apply(frames) {
      const registers = frames.map((_, index) => registersAt(framesSeen + 1 + index, parameters));
      const room = { state: spare, greys };
      const next = await context.kernel(mixture, { constants, state, frames, registers, room });
      [spare, state] = [state, next.state];
      framesSeen += frames.length;
      return next.masks.map((data) => ({ width, height, channels: 1, type: 'u8', data }));
    },
  };
}
