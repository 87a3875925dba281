// What is wrong with a pairing, by name.

import { remember } from '@stripline/core/sdk';
import { someOf } from '@stripline/plugin-layout/geometry';
import type { Both, Device } from './circuit.ts';
import { type Graph, type Partners, UNPAIRED } from './graph.ts';
import type { Tolerance } from './sizes.ts';

export interface Mismatch {
  readonly kind: 'port' | 'net' | 'device' | 'size' | 'erc';
  /** The names of the devices, or of the nets, on each side. */
  readonly layout: readonly string[];
  readonly reference: readonly string[];
  readonly message: string;
}

const SIDES = ['layout', 'reference'];
const TERMINAL_WORDS = ['source or drain', 'source or drain', 'gate', 'body'];
const MOST_NAMES = 4;

/** For something that only one side has. */
export function unmatched(
  kind: Mismatch['kind'],
  side: number,
  names: readonly string[],
  what: string,
): Mismatch {
  const [layout, reference] = side === 0 ? [names, []] : [[], names];
  return { kind, layout, reference, message: `Only the ${SIDES[side]} has ${what}.` };
}

function nameOf({ names }: Device): string {
  return someOf(names, MOST_NAMES);
}

function micrometres(size: number): string {
  return `${Number(size.toPrecision(5))} µm`;
}

class Audit {
  readonly mismatches: Mismatch[] = [];
  readonly #graph: Graph;
  readonly #partners: Partners;
  readonly #tolerance: Tolerance;
  /** Paired nets on which a terminal is wrong, by the layout's vertex, with the devices at fault. */
  readonly #miswired = new Map<number, string[]>();

  constructor(graph: Graph, partners: Partners, tolerance: Tolerance) {
    this.#graph = graph;
    this.#partners = partners;
    this.#tolerance = tolerance;
    for (let vertex = 0; vertex < graph.size; vertex++) this.#checkDevice(vertex);
    for (let vertex = 0; vertex < graph.size; vertex++) {
      if (!graph.deviceAt(vertex)) this.#checkNet(vertex);
    }
  }

  #checkDevice(vertex: number): void {
    const device = this.#graph.deviceAt(vertex);
    if (!device) return;
    const partner = this.#partners[vertex];
    const other = partner === UNPAIRED ? undefined : this.#graph.deviceAt(partner);
    if (other?.type !== device.type) this.#addLoneDevice(vertex, device);
    else if (vertex < partner) {
      this.#checkTerminals([vertex, partner], [device, other]);
      this.#checkSizes([device, other]);
    }
  }

  #addLoneDevice(vertex: number, device: Device): void {
    const nets = this.#graph.netsOf(vertex);
    const [drain, source, gate] = nets.map((net) => this.#graph.netNameAt(net));
    const what =
      `the ${device.type} transistor ${nameOf(device)}, ` +
      `with gate ${gate}, between ${drain} and ${source}`;
    this.mismatches.push(unmatched('device', this.#graph.sideOf(vertex), device.names, what));
  }

  #checkTerminals(vertices: Both<number>, devices: Both<Device>): void {
    const [ours, theirs] = vertices.map((vertex) => this.#graph.netsOf(vertex));
    const agree = (own: number, other: number): boolean =>
      this.#partners[ours[own]] === theirs[other];
    const straight = Number(agree(0, 0)) + Number(agree(1, 1));
    const crossed = Number(agree(0, 1)) + Number(agree(1, 0));
    // Source and drain may swap, so they are paired whichever way agrees more.
    if (crossed > straight) {
      [theirs[0], theirs[1]] = [theirs[1], theirs[0]];
    }
    const faults = TERMINAL_WORDS.flatMap((word, at) => {
      if (agree(at, at)) return [];
      for (const net of new Set([ours[at], this.#partners[theirs[at]]])) {
        remember(this.#miswired, net, (): string[] => []).push(devices[0].names[0]);
      }
      const [own, other] = [ours[at], theirs[at]].map((net) => this.#graph.netNameAt(net));
      return `its ${word} on ${own} and not ${other}`;
    });
    if (faults.length > 0) this.#addPair('device', devices, faults);
  }

  #checkSizes(devices: Both<Device>): void {
    const faults = (['width', 'length'] as const).flatMap((measure) => {
      const [own, other] = devices.map((device) => device[measure]);
      if (this.#tolerance.allows(own, other)) return [];
      return `a ${measure} of ${micrometres(own)} and not ${micrometres(other)}`;
    });
    if (faults.length > 0) this.#addPair('size', devices, faults);
  }

  #addPair(kind: Mismatch['kind'], [own, other]: Both<Device>, faults: readonly string[]): void {
    const message = `${nameOf(own)}, the reference's ${nameOf(other)}, has ${faults.join('; and ')}.`;
    this.mismatches.push({ kind, layout: own.names, reference: other.names, message });
  }

  #checkNet(vertex: number): void {
    const graph = this.#graph;
    const [name, partner] = [graph.netNameAt(vertex), this.#partners[vertex]];
    if (partner === UNPAIRED) {
      this.mismatches.push(unmatched('net', graph.sideOf(vertex), [name], `the net ${name}`));
      return;
    }
    const fault = vertex < partner && this.#faultOfNet(vertex, partner);
    if (!fault) return;
    const other = graph.netNameAt(partner);
    const message = `The net ${name}${other === name ? '' : `, the reference's ${other},`} ${fault}.`;
    this.mismatches.push({ kind: 'net', layout: [name], reference: [other], message });
  }

  #faultOfNet(vertex: number, partner: number): string | undefined {
    const [own, other] = [vertex, partner].map((net) => this.#graph.degreeOf(net));
    if (own !== other) return `has ${own} terminals and not ${other}`;
    const devices = this.#miswired.get(vertex);
    return devices && `is wired differently at ${someOf(devices, MOST_NAMES)}`;
  }
}

/** Devices first, then nets. It is empty only if the pairing is a match. */
export function mismatchesOf(graph: Graph, partners: Partners, tolerance: Tolerance): Mismatch[] {
  return new Audit(graph, partners, tolerance).mismatches;
}
