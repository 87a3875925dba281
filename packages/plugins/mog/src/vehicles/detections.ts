import {
  type ClipMeter,
  type Frames,
  type Image,
  type OperationContext,
  times,
} from '@stripline/core/sdk';
import type { Box } from '@stripline/plugin-images';
import { Segmenter } from '../background/segmenter.ts';
import type { VehicleParameters } from '../operations/vehicles.ts';

/** A box counts from 1, as in MOTChallenge. */
export interface Detection extends Box {
  readonly confidence: number;
}

/** A frame's detections, in raster order, and the mask that they came from if there was one. */
export interface Findings {
  readonly frame: Image;
  readonly mask?: Image;
  readonly detections: readonly Detection[];
}

function measure({ width, height, data }: Image, count: number, leastArea: number): Detection[] {
  const extents = times(count, () => ({ left: width, right: 0, top: height, bottom: 0, area: 0 }));
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (data[at] === 0) continue;
      const extent = extents[data[at] - 1];
      extent.left = Math.min(extent.left, x);
      extent.right = Math.max(extent.right, x);
      extent.top = Math.min(extent.top, y);
      extent.bottom = y;
      extent.area++;
    }
  }
  return extents
    .filter(({ area }) => area >= leastArea)
    .map(({ left, right, top, bottom }) => ({
      x: left + 1,
      y: top + 1,
      width: right - left + 1,
      height: bottom - top + 1,
      confidence: 1,
    }));
}

/** The 8-connected components that fill at least `share` of the mask, in raster order. */
async function detectIn(
  mask: Image,
  share: number,
  context: OperationContext,
): Promise<Detection[]> {
  const { output, result } = await context.run('morphology/label', [mask], { connectivity: 8 });
  return measure(output as Image, Number(result?.count), share * mask.width * mask.height);
}

export async function* findInMasks(
  video: Frames,
  params: VehicleParameters,
  context: OperationContext,
  meter: ClipMeter,
): AsyncGenerator<Findings> {
  for await (const { frame, mask } of new Segmenter(params, context, meter).masksOf(video)) {
    const detections = await meter.time([], () => detectIn(mask, params.minArea, context));
    yield { frame, mask, detections };
  }
}
