import { createImage, type Image, type OperationContext, times } from '@stripline/core/sdk';
import type { BackgroundModel } from '../background/model.ts';
import { adaptiveGraph, MODES, RATE_BITS, WEIGHT_BITS } from './graph.ts';

const DEFAULT_HISTORY = 500;

/** Quick at first, so that the first frames count alike, and then as slow as the history. */
function rateAt(frame: number, history: number): Image {
  const rate = Math.round(2 ** RATE_BITS / Math.min(2 * frame, history));
  return { width: 1, height: 1, channels: 1, type: 'u16', data: Uint16Array.of(rate) };
}

export async function adaptiveModel(
  first: Image,
  history: number | undefined,
  context: OperationContext,
): Promise<BackgroundModel> {
  const types = times(MODES, () => ['u16', 'u16', 's32'] as const).flat();
  let planes = types.map((type) => createImage({ ...first, channels: 1, type }));
  let framesSeen = 0;
  const step = async (frame: Image): Promise<Image> => {
    const inputs = [frame, rateAt(framesSeen + 1, history ?? DEFAULT_HISTORY), ...planes];
    const { mask, ...state } = (await context.graph(adaptiveGraph, inputs, undefined)).images;
    planes = Object.values(state);
    framesSeen++;
    return mask;
  };
  // The first frame starts the last mode, as the lightest of five that are empty. It gets all the
  // weight.
  await step(first);
  planes[planes.length - 1].data.fill(2 ** WEIGHT_BITS);
  return {
    batchLength: 1,
    stateBytes: planes.reduce((bytes, { data }) => bytes + data.byteLength, 0),
    apply: async ([frame]) => [await step(frame)],
  };
}
