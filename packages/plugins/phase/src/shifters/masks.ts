// Shifters and conflicts as shapes, for the output and for its picture.

import { times } from '@stripline/core/sdk';
import type { FigureLayer } from '@stripline/plugin-layout';
import { type Box, Polygons } from '@stripline/plugin-layout/geometry';
import { type Conflicts, markerOf } from './conflicts.ts';
import type { PhaseRules } from './rules.ts';
import type { Shifters } from './shifters.ts';

/** Markers stand out from the gap that they mark by this share of the shifter space. */
const MARKER_MARGIN = 0.1;

/** `removed` holds edges of the graph of `conflicts`. */
export function markersOf(
  { shifters, pairs }: Conflicts,
  removed: readonly number[],
  rules: PhaseRules,
): Box[] {
  const margin = Math.ceil(MARKER_MARGIN * rules.shifterSpace);
  return removed.map((edge) => {
    const at = 2 * (edge - shifters.features);
    return markerOf(shifters, pairs[at], pairs[at + 1], margin);
  });
}

function* boxesInPhase(shifters: Shifters, phases: Uint8Array, phase: number): Generator<Box> {
  for (let shifter = 0; shifter < shifters.count; shifter++) {
    // A slanted edge can leave a shifter no depth at all.
    const axis = shifters.axisOf(shifter);
    const hasDepth = shifters.low(shifter, axis) < shifters.high(shifter, axis);
    if (hasDepth && phases[shifter] === phase) yield shifters.box(shifter);
  }
}

/** The layer, the shifters of each phase, and the markers. */
export function masksOf(
  layer: string,
  merged: Polygons,
  shifters: Shifters,
  phases: Uint8Array,
  markers: readonly Box[],
): FigureLayer[] {
  const [zero, half] = times(2, (phase) => Polygons.ofBoxes(boxesInPhase(shifters, phases, phase)));
  return [
    { title: layer, polygons: merged, colour: '#222' },
    { title: '0°', polygons: zero, colour: '#3d8fd6' },
    { title: '180°', polygons: half, colour: '#e8b020' },
    { title: 'conflicts', polygons: Polygons.ofBoxes(markers), colour: '#e00020' },
  ];
}
