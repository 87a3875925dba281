import { z } from '@stripline/core/sdk';
import { LARGEST_SIDE, SIZE_STEP } from '../darknet/limits.ts';

const SIZE_FORM = `must be WxH, in multiples of ${SIZE_STEP} up to ${LARGEST_SIDE}, such as 416x416`;

const isSide = (side: number): boolean =>
  side > 0 && side <= LARGEST_SIDE && side % SIZE_STEP === 0;

/** A network's input size, typed as WxH. */
export const sizeParameter = z
  .string(SIZE_FORM)
  .regex(/^\d+x\d+$/i, { error: SIZE_FORM, abort: true })
  .transform((text) => {
    const [width, height] = text.split(/x/i).map(Number);
    return { width, height };
  })
  .refine(({ width, height }) => isSide(width) && isSide(height), SIZE_FORM);
