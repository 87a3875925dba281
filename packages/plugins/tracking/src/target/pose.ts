// Where a target is, and the limits that every method keeps it within.

import type { Size } from '@stripline/core/sdk';
import type { Box, Point } from '@stripline/plugin-images';

/** Pixel centres are whole numbers, from 0. */
export interface Pose {
  readonly centre: Point;
  readonly size: Size;
}

const LEAST_SIDE = 5;

export const clamp = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);

export function inside({ x, y }: Point, { width, height }: Size): Point {
  return { x: clamp(x, 0, width - 1), y: clamp(y, 0, height - 1) };
}

export function poseOf({ x, y, width, height }: Box, frame: Size): Pose {
  return {
    centre: inside({ x: x - 1 + (width - 1) / 2, y: y - 1 + (height - 1) / 2 }, frame),
    size: {
      width: clamp(width, LEAST_SIDE, frame.width),
      height: clamp(height, LEAST_SIDE, frame.height),
    },
  };
}

export function boxOf({ centre, size }: Pose): Box {
  return {
    x: centre.x + 1 - (size.width - 1) / 2,
    y: centre.y + 1 - (size.height - 1) / 2,
    ...size,
  };
}

/** Keeps the shape, with no side under the least or over the frame's. */
export function grown({ width, height }: Size, factor: number, frame: Size): Size {
  const allowed = clamp(
    factor,
    LEAST_SIDE / Math.min(width, height),
    Math.min(frame.width / width, frame.height / height),
  );
  return { width: allowed * width, height: allowed * height };
}
