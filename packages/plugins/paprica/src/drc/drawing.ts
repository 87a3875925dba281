// The markers for people: as a picture, or as layers to lay over the layout in an editor.

import { remember } from '@stripline/core/sdk';
import {
  type Figure,
  type FigureLayer,
  flatLayout,
  type Layout,
  type Rule,
} from '@stripline/plugin-layout';
import { type Box, growBox, merge, Polygons } from '@stripline/plugin-layout/geometry';
import type { Finding } from './check.ts';
import type { Raster } from './raster.ts';
import { type DrawnLayer, tasksFor } from './tasks.ts';

/** A frame stands off its region by this share of the picture, so that even one cell can be found. */
const FRAME_GAP = 0.02;
const MARKER_COLOUR = '#e60026';
const LAYER_COLOURS = ['#3b78c4', '#3f9c5a', '#8a8f98', '#8a63c2'];

function polygonsOf(boxes: readonly Box[]): Polygons {
  const exact = Polygons.ofBoxes(boxes);
  return merge(exact.withPoints(exact.points.map(Math.round)));
}

/** A panel for each broken rule, over the layers that it reads. */
function figureOf(
  raster: Raster,
  findings: readonly Finding[],
  markers: readonly Polygons[],
): Figure {
  const { width, height, pixel } = raster.grid;
  const gap = FRAME_GAP * pixel * Math.max(width, height);
  const merged = new Map<DrawnLayer, Polygons>();
  const layersUnder = (rules: readonly Rule[]): FigureLayer[] =>
    tasksFor(rules)
      .filter((task) => 'sources' in task)
      .map((layer, index) => ({
        title: layer.name,
        polygons: remember(merged, layer, () => merge(raster.polygonsOf(layer))),
        colour: LAYER_COLOURS[index % LAYER_COLOURS.length],
      }));
  const panels = findings.flatMap(({ rule, regions }, index) => {
    if (regions.length === 0) return [];
    const frames = polygonsOf(regions.map((area) => growBox(raster.boxOf(area), gap)));
    const marks = [
      { title: 'marked', polygons: markers[index], colour: MARKER_COLOUR },
      {
        title: `${regions.length} region${regions.length === 1 ? '' : 's'}`,
        polygons: frames,
        colour: MARKER_COLOUR,
        isHollow: true,
      },
    ];
    return { title: rule.name, layers: [...layersUnder([rule]), ...marks] };
  });
  if (panels.length > 0) return panels;
  return [{ title: 'Clean', layers: layersUnder(findings.map(({ rule }) => rule)) }];
}

/** The markers of rule n are on layer n/0. */
export function drawingOf(raster: Raster, findings: readonly Finding[]): Layout {
  const markers = findings.map(({ runs }) => polygonsOf(runs.map((run) => raster.boxOf(run))));
  const polygons = new Map(markers.map((each, index) => [`${index + 1}/0`, each]));
  const figure = (): Figure => figureOf(raster, findings, markers);
  return { ...flatLayout(raster.units.dbu, raster.view.top.name, { polygons }), figure };
}
