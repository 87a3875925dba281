// Distances between points and segments. Whether two things touch is decided exactly.

import { type Box, type Ring, segmentsMeet, side } from '@stripline/plugin-layout/geometry';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Segment {
  readonly from: Point;
  readonly to: Point;
}

export function segmentsOf(ring: Ring): Segment[] {
  const points = Array.from({ length: ring.length / 2 }, (_, at) => ({
    x: ring[2 * at],
    y: ring[2 * at + 1],
  }));
  return points.map((from, at) => ({ from, to: points[(at + 1) % points.length] }));
}

export function ringOf(segments: readonly Segment[]): number[] {
  const ring: number[] = [];
  for (const { from } of segments) ring.push(from.x, from.y);
  return ring;
}

export function samePoint(a: Point, b: Point): boolean {
  return a.x === b.x && a.y === b.y;
}

/** Several times quicker than `Math.hypot`, whose care over overflow is not needed. */
export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function between(a: Point, b: Point, fraction: number): Point {
  return { x: a.x + (b.x - a.x) * fraction, y: a.y + (b.y - a.y) * fraction };
}

export function boxNear({ from, to }: Segment, margin: number): Box {
  return [
    Math.min(from.x, to.x) - margin,
    Math.min(from.y, to.y) - margin,
    Math.max(from.x, to.x) + margin,
    Math.max(from.y, to.y) + margin,
  ];
}

export function sideOf({ from, to }: Segment, { x, y }: Point): number {
  return side(from.x, from.y, to.x, to.y, x, y);
}

export function dot(a: Segment, b: Segment): number {
  return (a.to.x - a.from.x) * (b.to.x - b.from.x) + (a.to.y - a.from.y) * (b.to.y - b.from.y);
}

export function nearestOn({ from, to }: Segment, point: Point): Point {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const along = (point.x - from.x) * dx + (point.y - from.y) * dy;
  if (along <= 0) return from;
  const squared = dx * dx + dy * dy;
  return along >= squared ? to : between(from, to, along / squared);
}

export function distanceTo(segment: Segment, point: Point): number {
  return distance(nearestOn(segment, point), point);
}

export function meet({ from: a, to: b }: Segment, { from: c, to: d }: Segment): boolean {
  return segmentsMeet(a.x, a.y, b.x, b.y, c.x, c.y, d.x, d.y);
}

export interface Gap extends Segment {
  readonly length: number;
}

/** The shortest way from one segment to another. Where they meet, its ends are only near that place. */
export function gapBetween(a: Segment, b: Segment): Gap {
  let best = { from: a.from, to: b.from, length: Infinity };
  const consider = (from: Point, to: Point): void => {
    const length = distance(from, to);
    if (length < best.length) best = { from, to, length };
  };
  consider(a.from, nearestOn(b, a.from));
  consider(a.to, nearestOn(b, a.to));
  consider(nearestOn(a, b.from), b.from);
  consider(nearestOn(a, b.to), b.to);
  return meet(a, b) ? { ...best, length: 0 } : best;
}
