// Where a window's samples lie, which every form of the kernel shares.

import { createImage, type Image, type Size, times } from '@stripline/core/sdk';
import type { Point } from '@stripline/plugin-images';

export const POSITION_ONE = 2 ** 16;

/**
 * Where the first sample lies along one axis, and the step to the next, in 65,536ths of a pixel.
 */
export interface Axis {
  readonly start: number;
  readonly step: number;
}

export interface Window {
  readonly x: Axis;
  readonly y: Axis;
}

/** Each window of a grey frame becomes a patch of one size. They are laid side by side. */
export interface PatchInput {
  readonly frame: Image;
  readonly size: Size;
  readonly windows: readonly Window[];
}

function axisAbout(centre: number, length: number, samples: number): Axis {
  const step = length / samples;
  return {
    start: Math.round(POSITION_ONE * (centre - (step * (samples - 1)) / 2)),
    step: Math.round(POSITION_ONE * step),
  };
}

/**
 * The window that spreads a patch's samples evenly over `area`. Pixel centres are whole numbers.
 */
export function windowAbout(centre: Point, area: Size, patch: Size): Window {
  return {
    x: axisAbout(centre.x, area.width, patch.width),
    y: axisAbout(centre.y, area.height, patch.height),
  };
}

/** The pixel at or before a sample. It may lie outside the frame. */
export function pixelAt({ start, step }: Axis, index: number): number {
  return Math.floor((start + index * step) / POSITION_ONE);
}

/** How far past that pixel the sample lies, in 65,536ths. */
export function fractionAt(axis: Axis, index: number): number {
  return axis.start + index * axis.step - POSITION_ONE * pixelAt(axis, index);
}

export const within = (pixel: number, length: number): number =>
  Math.min(Math.max(pixel, 0), length - 1);

/** The two pixels around a sample, and the second one's weight in 256ths. */
export type Tap = readonly [before: number, after: number, weight: number];

export function tapsOf(axis: Axis, samples: number, length: number): Tap[] {
  return times(samples, (index) => {
    const pixel = pixelAt(axis, index);
    return [within(pixel, length), within(pixel + 1, length), fractionAt(axis, index) >> 8];
  });
}

export function createPatches({ size, windows }: PatchInput): Image {
  return createImage({
    width: size.width * windows.length,
    height: size.height,
    channels: 1,
    type: 'u8',
  });
}
