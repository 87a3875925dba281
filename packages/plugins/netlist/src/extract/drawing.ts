// An extraction for people: as a picture coloured by net, or as markers to lay over the layout.

import { remember } from '@stripline/core/sdk';
import {
  type Figure,
  type FigureLayer,
  flatLayout,
  type Layout,
  UNMOVED,
} from '@stripline/plugin-layout';
import {
  type Box,
  growBox,
  Polygons,
  PolygonsBuilder,
  unionOfBoxes,
} from '@stripline/plugin-layout/geometry';
import type { Extraction } from './extraction.ts';

/** What a comparison blamed on the layout's side, by name. */
export interface Blame {
  readonly verdict: string;
  readonly devices: ReadonlySet<string>;
  readonly nets: ReadonlySet<string>;
}

interface Marker {
  readonly box: Box;
  readonly text: string;
}

const MARKER_COLOUR = '#e60026';
const GATE_COLOUR = '#222222';
const QUIET_COLOUR = '#c4c8ce';
/** A marker stands off its subject by this share of the picture, so that it can be found. */
const MARKER_GAP = 0.012;
/** With more nets than this, the names of those that are not ports would hide the shapes. */
const MOST_NAMED_NETS = 60;
const [FINDING_LAYER, MISMATCH_LAYER] = ['1/0', '2/0'];

/** Hues a golden angle apart, clear of the markers' red. */
function colourOf(index: number): string {
  return `hsl(${Math.round(30 + ((190 + index * 114.6) % 300))},75%,40%)`;
}

/** Wells are left out, since they would tint all that lies in them. */
function shapesByNet({ sheet, nets }: Extraction): Map<number, Polygons> {
  const { conductors, devices } = sheet.technology;
  const builders = new Map<number, PolygonsBuilder>();
  for (const layer of conductors) {
    if (devices.some(({ body }) => body === layer)) continue;
    const { polygons } = sheet.regionOf(layer);
    for (let polygon = 0; polygon < polygons.count; polygon++) {
      const builder = remember(builders, nets.netOf(layer, polygon), () => new PolygonsBuilder());
      builder.addPolygon(polygons.ringsOf(polygon));
    }
  }
  return new Map(Array.from(builders, ([net, builder]) => [net, builder.build()]));
}

/** Where there is blame, only the nets at fault keep their colours. */
function netLayers(extraction: Extraction, blame: Blame | undefined): FigureLayer[] {
  const { names, ports } = extraction.names;
  const pins = new Map(ports.map((pin) => [pin.net, pin]));
  const isPlain = !blame || blame.nets.size === 0;
  return Array.from(shapesByNet(extraction), ([net, polygons], index) => {
    const name = names.get(net);
    const isBlamed = name !== undefined && blame?.nets.has(name);
    const [x, y] = polygons.points;
    const isNamed = name && (isBlamed || pins.has(net) || names.size <= MOST_NAMED_NETS);
    return {
      title: name ?? 'unused',
      polygons,
      colour: name && (isPlain || isBlamed) ? colourOf(index) : QUIET_COLOUR,
      isUnlisted: true,
      notes: isNamed ? [{ x, y, ...pins.get(net), text: name }] : [],
    };
  });
}

function markerLayer(title: string, markers: readonly Marker[]): FigureLayer {
  return {
    title: `${title}: ${markers.length}`,
    polygons: Polygons.ofBoxes(markers.map(({ box }) => box)),
    colour: MARKER_COLOUR,
    notes: markers.map(({ box, text }) => ({ x: box[2], y: box[3], text })),
  };
}

function markersOf({ sheet, findings, subcircuit, gates }: Extraction, blame: Blame | undefined) {
  const { units, technology } = sheet;
  const [left, bottom, right, top] = unionOfBoxes(
    Array.from(technology.conductors, (layer) => sheet.regionOf(layer).polygons.box()),
  );
  const gap = Math.ceil(MARKER_GAP * Math.max(1, right - left, top - bottom));
  return {
    findings: findings.map(({ kind, at }): Marker => {
      const [x, y] = at.map((length) => Math.round(units.fromMicrometres(length)));
      return { box: growBox([x, y, x, y], gap), text: kind };
    }),
    mismatches: subcircuit.transistors.flatMap(({ name }, index): Marker[] =>
      blame?.devices.has(name) ? [{ box: growBox(gates[index].box, gap), text: name }] : [],
    ),
  };
}

export function drawingOf(extraction: Extraction, blame?: Blame): Layout {
  const { sheet, subcircuit } = extraction;
  const markers = markersOf(extraction, blame);
  const marks = new Map([[FINDING_LAYER, markerLayer('findings', markers.findings)]]);
  if (blame) marks.set(MISMATCH_LAYER, markerLayer('devices at fault', markers.mismatches));
  const figure = (): Figure => {
    const gates = sheet.technology.devices.map(({ gate }, index) => ({
      title: 'gates',
      polygons: sheet.regionOf(gate).polygons,
      colour: GATE_COLOUR,
      isUnlisted: index > 0,
    }));
    const title = blame ? `${subcircuit.name}: ${blame.verdict}` : subcircuit.name;
    return [{ title, layers: [...netLayers(extraction, blame), ...gates, ...marks.values()] }];
  };
  const polygons = new Map(Array.from(marks, ([layer, mark]) => [layer, mark.polygons]));
  const labels = [...marks].flatMap(([layer, { notes = [] }]) =>
    notes.map((note) => ({ ...UNMOVED, ...note, layer })),
  );
  return { ...flatLayout(sheet.units.dbu, subcircuit.name, { polygons, labels }), figure };
}
