// A placed and routed cell as boxes, in λ. The p half mirrors the n half, so heights are given for n.

import { groupBy, lookUp, remember, times } from '@stripline/core/sdk';
import type { Box } from '@stripline/plugin-layout/geometry';
import type { Subcircuit, TransistorType } from '../kinds/netlist.ts';
import { GATE_LENGTH, SUPPLIES } from './circuits.ts';
import { type Folded, place, type Terminal } from './place.ts';
import { isSupply, route, type Wire } from './route.ts';

export const LAYERS = {
  nwell: '42/0',
  active: '43/0',
  pselect: '44/0',
  nselect: '45/0',
  poly: '46/0',
  polyCut: '47/0',
  activeCut: '48/0',
  metal1: '49/0',
  via: '50/0',
  metal2: '51/0',
  outline: '235/0',
} as const;

export type LayerName = keyof typeof LAYERS;

export const HEIGHT = 94;
const MIDDLE = HEIGHT / 2;
const RAIL = 8;
/** Of columns and of tracks. It holds a cut, a gate, and the space between them twice. */
const PITCH = 8;
/** Half the side of a cut or via, and of the pad around one. Wires are as wide as pads. */
const [CUT, PAD] = [1, 2];
const SELECT_MARGIN = 2;
const OVERHANG = 2;
/** Cuts lie on tracks and half way between them, so that only a cut right under a via is too near. */
const CUT_PITCH = PITCH / 2;
const GATE_CUT = MIDDLE - CUT_PITCH;
const DIFFUSION_CUTS = times(7, (index) => MIDDLE - PITCH - index * CUT_PITCH);
/** The strip of poly that joins a transistor's fingers. */
const GATE_BAR = [MIDDLE - 3, MIDDLE - 1] as const;

type Span = readonly [low: number, high: number];

const around = (centre: number, reach: number): Span => [centre - reach, centre + reach];
const xOf = (column: number): number => (column + 1) * PITCH;
const yOf = (track: number): number => MIDDLE + track * PITCH;
const inHalf = (half: TransistorType, y: number): number => (half === 'n' ? y : HEIGHT - y);

function spanOf(points: readonly number[], reach = 0): Span {
  return [Math.min(...points) - reach, Math.max(...points) + reach];
}

function spanInHalf(half: TransistorType, span: Span): Span {
  return spanOf(span.map((y) => inHalf(half, y)));
}

/** It starts just beyond the first cut, unless it would then reach the rail's select. */
function diffusionSpan(fingerWidth: number): Span {
  const low = Math.max(RAIL + SELECT_MARGIN, DIFFUSION_CUTS[0] + PAD - fingerWidth);
  return [low, low + fingerWidth];
}

function cutsOf({ half, fingerWidth }: Terminal): number[] {
  if (fingerWidth === undefined) return [inHalf(half, GATE_CUT)];
  const [low] = diffusionSpan(fingerWidth);
  return DIFFUSION_CUTS.filter((y) => y - PAD >= low).map((y) => inHalf(half, y));
}

/** One cell of the library, placed, routed and drawn. */
export class Artwork {
  readonly name: string;
  readonly width: number;
  readonly transistors: number;
  readonly fingers: number;
  readonly boxes = new Map<LayerName, Box[]>();
  readonly pins: { layer: LayerName; text: string; x: number; y: number }[] = [];

  constructor(circuit: Subcircuit) {
    const floorplan = place(circuit);
    const wires = route(floorplan);
    this.name = circuit.name;
    this.width = xOf(floorplan.columns);
    this.transistors = floorplan.transistors.length;
    this.fingers = floorplan.transistors.reduce((sum, { fingers }) => sum + fingers, 0);
    this.#add('outline', [0, this.width], [0, HEIGHT]);
    this.#add('nwell', [0, this.width], [MIDDLE, HEIGHT]);
    this.#drawRail('n', floorplan.columns);
    this.#drawRail('p', floorplan.columns);
    for (const transistor of floorplan.transistors) this.#drawTransistor(transistor);
    const straps = groupBy(floorplan.terminals, ({ column, net }) => `${column} ${net}`);
    for (const terminals of straps.values()) this.#drawStrap(terminals, wires);
    for (const [net, wire] of wires) this.#drawWire(wire, net, circuit.ports.includes(net));
  }

  #add(layer: LayerName, [left, right]: Span, [bottom, top]: Span): void {
    remember(this.boxes, layer, (): Box[] => []).push([left, bottom, right, top]);
  }

  /** With the tap under it, and the selects of its half. */
  #drawRail(half: TransistorType, columns: number): void {
    const across: Span = [0, this.width];
    const rail = spanInHalf(half, [0, RAIL]);
    const y = inHalf(half, RAIL / 2);
    this.#add('metal1', across, rail);
    this.#add(half === 'n' ? 'pselect' : 'nselect', across, rail);
    this.#add(half === 'n' ? 'nselect' : 'pselect', across, spanInHalf(half, [RAIL, MIDDLE]));
    this.#add('active', spanOf([xOf(0), xOf(columns - 1)], PAD), around(y, PAD));
    for (const x of times(columns, xOf)) this.#add('activeCut', around(x, CUT), around(y, CUT));
    this.pins.push({ layer: 'metal1', text: SUPPLIES[half], x: PITCH / 2, y });
  }

  #drawTransistor({ type, fingers, fingerWidth, firstColumn, gateColumn, gateHalf }: Folded): void {
    const diffusion = diffusionSpan(fingerWidth);
    const columns = spanOf([xOf(firstColumn), xOf(firstColumn + fingers)], PAD);
    this.#add('active', columns, spanInHalf(type, diffusion));
    const bar = spanInHalf(gateHalf, GATE_BAR);
    const gates = times(fingers, (at) =>
      around(xOf(firstColumn + at) + PITCH / 2, GATE_LENGTH / 2),
    );
    const tip = inHalf(type, diffusion[0] - OVERHANG);
    for (const gate of gates) this.#add('poly', gate, spanOf([tip, ...bar]));
    const pad = around(xOf(gateColumn), PAD);
    this.#add('poly', spanOf([...pad, ...gates.flat()]), bar);
    this.#add('poly', pad, around(inHalf(gateHalf, GATE_CUT), PAD));
  }

  /** The vertical wire that takes one net's terminals in a column to its track, or to its rail. */
  #drawStrap(terminals: readonly Terminal[], wires: ReadonlyMap<string, Wire>): void {
    const [{ net, column, half, fingerWidth }] = terminals;
    const x = xOf(column);
    const goal = isSupply(net) ? inHalf(half, RAIL / 2) : yOf(lookUp(wires, net).track);
    const cuts = terminals.flatMap(cutsOf).filter((y) => y !== goal);
    const layer = fingerWidth === undefined ? 'polyCut' : 'activeCut';
    for (const y of cuts) this.#add(layer, around(x, CUT), around(y, CUT));
    this.#add('metal1', around(x, PAD), spanOf([goal, ...cuts], PAD));
    if (!isSupply(net)) this.#add('via', around(x, CUT), around(goal, CUT));
  }

  #drawWire({ track, firstColumn, lastColumn }: Wire, net: string, isPort: boolean): void {
    const [x, y] = [xOf(firstColumn), yOf(track)];
    this.#add('metal2', spanOf([x, xOf(lastColumn)], PAD), around(y, PAD));
    if (isPort) this.pins.push({ layer: 'metal2', text: net, x, y });
  }
}
