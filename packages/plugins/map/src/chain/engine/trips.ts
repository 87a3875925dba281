// How a chain is cut to fit an engine: into trips through its stages, and those into strips.

import { type Size, sumOf, times } from '@stripline/core/sdk';
import { busStepOf, type Pass, WINDOW_REACH, WINDOW_SIDE } from '../passes.ts';

export interface MapShape extends Record<string, number> {
  readonly stages: number;
  /** A strip is at most 2 to this power wide. */
  readonly columnBits: number;
  /** The columns of the window that have adders of their own: 7, or 1. */
  readonly columns: number;
}

/** Passes that run at once, one in each stage. */
export type Trip = readonly Pass[];

/** A strip's part of one axis: `length` pixels from `start`, of which `kept` are returned. */
export interface Span {
  readonly start: number;
  readonly length: number;
  readonly keptStart: number;
  readonly kept: number;
}

export interface Region {
  readonly columns: Span;
  readonly rows: Span;
}

/** A strip that is lost is sent again whole. */
const USUAL_ROWS = 256;
/** Keeps a strip's volume within the adder's 32 bits. */
const MOST_ROWS = 2048;

/** The link carries one X2, so a trip has one pass that uses it. */
export function tripsOf(passes: readonly Pass[], { stages }: MapShape): Trip[] {
  const trips: Pass[][] = [[]];
  for (const pass of passes) {
    const open = trips[trips.length - 1];
    if (open.length === stages || (busStepOf(pass) && open.some(busStepOf))) trips.push([pass]);
    else open.push(pass);
  }
  return trips;
}

function haloOf(trip: Trip, axis: 'dx' | 'dy'): number {
  const reaches = trip.map(({ array }) => array?.cells.map((cell) => Math.abs(cell[axis])) ?? []);
  return reaches.reduce((sum, each) => sum + Math.max(0, ...each), 0);
}

function spansOf(side: number, mostKept: number, halo: number): Span[] {
  return times(Math.ceil(side / mostKept), (index) => {
    const keptStart = index * mostKept;
    const kept = Math.min(mostKept, side - keptStart);
    const start = Math.max(0, keptStart - halo);
    return { start, length: Math.min(side, keptStart + kept + halo) - start, keptStart, kept };
  });
}

/** The engine blanks every side of a strip. Inside the image, that spoils only the halo. */
export function regionsOf(
  trip: Trip,
  { width, height }: Size,
  shape: MapShape,
  stripRows = USUAL_ROWS,
): Region[] {
  const [widest, halo] = [2 ** shape.columnBits, haloOf(trip, 'dx')];
  const across = spansOf(width, width <= widest ? width : widest - 2 * halo, halo);
  const down = spansOf(height, Math.min(stripRows, MOST_ROWS), haloOf(trip, 'dy'));
  return down.flatMap((rows) => across.map((columns) => ({ columns, rows })));
}

/** How many beats these passes delay a pixel: each array's centre is three rows and pixels behind. */
export function lagOf(passes: Trip, stripWidth: number): number {
  return passes.filter(({ array }) => array).length * WINDOW_REACH * (stripWidth + 1);
}

export function clocksOf(trip: Trip, size: Size, shape: MapShape): number {
  const beats = regionsOf(trip, size, shape).map(
    ({ columns, rows }) => columns.length * rows.length + lagOf(trip, columns.length),
  );
  return (WINDOW_SIDE / shape.columns) * sumOf(beats);
}
