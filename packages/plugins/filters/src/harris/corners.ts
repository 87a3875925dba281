import { type Image, SAMPLE_TYPES, type Stage } from '@stripline/core/sdk';
import { toMask } from '../stages/mask.ts';

/** One entry of `result.corners`, from `harris`. */
export interface Corner {
  readonly x: number;
  readonly y: number;
  readonly response: number;
}

export interface CornerRule {
  readonly nms: number;
  readonly quality: number;
  readonly threshold?: number;
}

function inside(position: Stage, length: number): Stage {
  return position.greaterThan(0).and(position.lessThan(length - 1));
}

/** The mask of local maxima that are strong enough and off the outermost ring. */
export function cornerMask(response: Stage, { nms, quality, threshold }: CornerRule): Stage {
  const floor =
    threshold === undefined
      ? response.reduceMax().derive((peak) => Math.max(0, Math.floor(quality * peak)), {
          min: 0,
          max: SAMPLE_TYPES.s32.max,
        })
      : Math.max(0, threshold);
  const isPeak = response.equals(response.windowMax(nms, nms)).and(response.greaterThan(floor));
  const isInside = inside(response.coordinate('x'), response.width).and(
    inside(response.coordinate('y'), response.height),
  );
  return toMask(isPeak.and(isInside)).named('corners');
}

/** The mask's corners, in raster order. */
export function listCorners({ width, data }: Image, response: Image): Corner[] {
  const mask = Buffer.from(data.buffer, data.byteOffset, data.length);
  const corners: Corner[] = [];
  for (let at = mask.indexOf(255); at >= 0; at = mask.indexOf(255, at + 1)) {
    corners.push({ x: at % width, y: Math.floor(at / width), response: response.data[at] });
  }
  return corners;
}
