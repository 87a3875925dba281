// The hybrid method of Vincent, "Morphological Grayscale Reconstruction in Image Analysis": two
// raster scans, then a flood from the pixels that could still raise a neighbour. The flood goes
// from the highest level down, in place of first in, first out, so it raises no pixel twice.

import { type Image, SAMPLE_TYPES, type Work } from '@stripline/core/sdk';
import { IntList } from '../host-stages/int-list.ts';
import type { Growth } from './growth.ts';

const PIXELS_PER_SLICE = 1 << 18;

/** One channel, framed by a pixel of zeros that can neither raise nor be raised. */
interface Planes {
  readonly grown: Uint16Array;
  readonly limits: Uint16Array;
  readonly stride: number;
  /** How far the corner neighbours lie from the middle of their row: 0 where they do not count. */
  readonly corner: number;
}

/** The pixels that wait to raise their neighbours, by level. */
type Fronts = (IntList | undefined)[];

/** Copies a channel into a frame. `flip` inverts it, which makes an erosion a dilation. */
function frame(
  { width, height, channels, data }: Image,
  channel: number,
  flip: number,
): Uint16Array {
  const plane = new Uint16Array((width + 2) * (height + 2));
  for (let y = 0, source = channel; y < height; y++) {
    const start = (y + 1) * (width + 2) + 1;
    for (let x = 0; x < width; x++, source += channels) plane[start + x] = data[source] ^ flip;
  }
  return plane;
}

function unframe(plane: Uint16Array, image: Image, channel: number, flip: number): void {
  const { width, height, channels, data } = image;
  for (let y = 0, target = channel; y < height; y++) {
    const start = (y + 1) * (width + 2) + 1;
    for (let x = 0; x < width; x++, target += channels) data[target] = plane[start + x] ^ flip;
  }
}

/** Raises each pixel to the neighbours that the scan has passed, within its limit. */
function scan({ grown, limits, stride, corner }: Planes, step: 1 | -1): void {
  const count = grown.length - 2 * (stride + 1);
  let at = step > 0 ? stride + 1 : grown.length - stride - 2;
  for (let done = 0; done < count; done++, at += step) {
    const behind = at - step * stride;
    const passed = Math.max(grown[behind - corner], grown[behind], grown[behind + corner]);
    grown[at] = Math.min(Math.max(grown[at], grown[at - step], passed), limits[at]);
  }
}

function canRaise({ grown, limits }: Planes, at: number, level: number): boolean {
  return grown[at] < level && grown[at] < limits[at];
}

/** After the scan back, a pixel can only raise the neighbours that follow it. */
function findFronts(planes: Planes): Fronts {
  const { grown, stride, corner } = planes;
  const fronts: Fronts = Array.from({ length: SAMPLE_TYPES.u16.max + 1 });
  for (let at = stride + 1; at < grown.length - stride - 1; at++) {
    const level = grown[at];
    const isFront =
      canRaise(planes, at + 1, level) ||
      canRaise(planes, at + stride - corner, level) ||
      canRaise(planes, at + stride, level) ||
      canRaise(planes, at + stride + corner, level);
    if (isFront) (fronts[level] ??= new IntList()).push(at);
  }
  return fronts;
}

/** Spreads a slice of the front of one level. */
function flood(planes: Planes, fronts: Fronts, level: number, front: IntList): void {
  const { grown, limits, stride, corner } = planes;
  const steps = [-1, 1, -stride, stride];
  if (corner) steps.push(-stride - 1, -stride + 1, stride - 1, stride + 1);
  for (let done = 0; done < PIXELS_PER_SLICE && front.length > 0; done++) {
    const at = front.pop();
    if (grown[at] !== level) continue;
    for (const step of steps) {
      const neighbour = at + step;
      if (!canRaise(planes, neighbour, level)) continue;
      grown[neighbour] = Math.min(level, limits[neighbour]);
      (fronts[grown[neighbour]] ??= new IntList()).push(neighbour);
    }
  }
}

function* growUntilStable(planes: Planes): Work {
  for (const step of [1, -1] as const) {
    yield;
    scan(planes, step);
  }
  const fronts = findFronts(planes);
  for (let level = fronts.length - 1; level > 0; level--) {
    const front = fronts[level];
    while (front?.length) {
      yield;
      flood(planes, fronts, level, front);
    }
    fronts[level] = undefined;
  }
}

/** Writes the marker, grown until it is stable, to `output`. All three have one shape. */
export function* reconstruct(marker: Image, mask: Image, growth: Growth, output: Image): Work {
  const flip = growth.mode === 'erode' ? SAMPLE_TYPES[mask.type].max : 0;
  const corner = growth.connectivity === 8 ? 1 : 0;
  for (let channel = 0; channel < mask.channels; channel++) {
    const grown = frame(marker, channel, flip);
    const limits = frame(mask, channel, flip);
    yield* growUntilStable({ grown, limits, stride: mask.width + 2, corner });
    unframe(grown, output, channel, flip);
  }
}
