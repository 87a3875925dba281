// The eight directions, numbered anticlockwise from east, and lines that run in them.

import type { Point, Segment } from './segment.ts';

export const DIRECTIONS = 8;
export const STEP_X = [1, 1, 0, -1, -1, -1, 0, 1] as const;
export const STEP_Y = [0, 1, 1, 1, 0, -1, -1, -1] as const;

const AXES = [0, 2, 4, 6];
const ALL = [...AXES, 1, 3, 5, 7];

/** Axes come first, so that they win ties. */
export function directionsFor(angles: 45 | 90): readonly number[] {
  return angles === 90 ? AXES : ALL;
}

export const isDiagonal = (direction: number): boolean => direction % 2 === 1;
export const areParallel = (a: number, b: number): boolean => a % 4 === b % 4;
/** The inside is on the left, so this points outwards. */
export const rightOf = (direction: number): number => (direction + 6) % DIRECTIONS;
export const leftOf = (direction: number): number => (direction + 2) % DIRECTIONS;

/** The length of a direction's step. Offsets and advances count in its reciprocal. */
export const stepLength = (direction: number): number => (isDiagonal(direction) ? Math.SQRT2 : 1);

export function advanceOf(direction: number, { x, y }: Point): number {
  return STEP_X[direction] * x + STEP_Y[direction] * y;
}

/** Grows outwards. It is whole for every line through a grid point. */
export function offsetOf(direction: number, { x, y }: Point): number {
  return STEP_Y[direction] * x - STEP_X[direction] * y;
}

export function nearestDirection(dx: number, dy: number): number {
  const slope = Math.tan(Math.PI / 8);
  if (Math.abs(dy) <= slope * Math.abs(dx)) return dx >= 0 ? 0 : 4;
  if (Math.abs(dx) <= slope * Math.abs(dy)) return dy > 0 ? 2 : 6;
  if (dy > 0) return dx > 0 ? 1 : 3;
  return dx > 0 ? 7 : 5;
}

export function isOnAngle({ from, to }: Segment, angles: 45 | 90): boolean {
  const [dx, dy] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
  return dx === 0 || dy === 0 || (angles === 45 && dx === dy);
}

export interface Line {
  readonly direction: number;
  readonly offset: number;
}

export function lineThrough(point: Point, direction: number): Line {
  return { direction, offset: offsetOf(direction, point) };
}

/** Where two lines cross, if they do so at a grid point. */
export function crossingOf(a: Line, b: Line): Point | undefined {
  if (areParallel(a.direction, b.direction)) return undefined;
  const [ax, ay] = [STEP_X[a.direction], STEP_Y[a.direction]];
  const [bx, by] = [STEP_X[b.direction], STEP_Y[b.direction]];
  const across = ax * by - ay * bx;
  const x = (ax * b.offset - bx * a.offset) / across + 0;
  const y = (ay * b.offset - by * a.offset) / across + 0;
  return Number.isInteger(x) && Number.isInteger(y) ? { x, y } : undefined;
}
