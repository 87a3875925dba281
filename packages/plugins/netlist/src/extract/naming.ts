// Labels name nets, and never join them. Shorts and opens are where the two disagree.

import { groupBy, quoted, remember } from '@stripline/core/sdk';
import { someOf } from '@stripline/plugin-layout/geometry';
import { folded, NameTable, safeName } from '../formats/spice/names.ts';
import { type Finding, findingAt, type Point } from './finding.ts';
import type { Nets } from './nets.ts';
import type { Sheet } from './sheet.ts';

/** A label and the net under it. */
export interface Pin extends Point {
  readonly text: string;
  readonly net: number;
}

type Warn = (message: string) => void;

export function inTextOrder(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

function firstOfEach<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  return Array.from(groupBy(items, keyOf).values(), ([first]) => first);
}

/** Labels that differ only in case are one to SPICE, and take the first spelling. */
function findPins({ view, technology }: Sheet, nets: Nets, warn: Warn): Pin[] {
  const spellings = new Map<string, string>();
  const strays: string[] = [];
  const pins = view.top.labels.flatMap(({ layer, text, x, y }) => {
    const conductors = technology.labels.get(layer);
    if (!conductors || text.trim() === '') return [];
    const net = conductors.map((each) => nets.netAt(each, x, y)).find((each) => each !== undefined);
    if (net !== undefined) {
      return { text: remember(spellings, folded(text), () => text), net, x, y };
    }
    strays.push(quoted(text));
    return [];
  });
  if (strays.length > 0) warn(`These labels lie on no net, and are left out: ${someOf(strays)}.`);
  return pins;
}

export class NetNames {
  /** The pin that names each labelled net. */
  readonly ports: readonly Pin[];
  readonly findings: readonly Finding[];
  /** Of every net that has been asked for. */
  readonly names = new Map<number, string>();
  readonly #table = new NameTable();
  readonly #netsByLabel: Map<string, number>;
  readonly #nets: Nets;
  readonly #warn: Warn;

  constructor(sheet: Sheet, nets: Nets, warn: Warn) {
    this.#nets = nets;
    this.#warn = warn;
    const pins = findPins(sheet, nets, warn);
    const onNets = Array.from(groupBy(pins, ({ net }) => net).values(), (group) =>
      firstOfEach(group, ({ text }) => text).sort((a, b) => inTextOrder(a.text, b.text)),
    );
    const withTexts = Array.from(groupBy(pins, ({ text }) => text).values(), (group) =>
      firstOfEach(group, ({ net }) => net),
    );
    this.ports = onNets.map(([first]) => first);
    this.#netsByLabel = new Map(withTexts.map(([{ text, net }]) => [folded(text), net]));
    this.findings = [
      ...onNets.filter((group) => group.length > 1).map((group) => shortOf(group, sheet)),
      ...withTexts.filter((group) => group.length > 1).map((group) => openOf(group, sheet)),
    ];
    this.#namePorts();
  }

  nameOf(net: number): string {
    return remember(this.names, net, () => this.#table.numbered());
  }

  /** The net with a label. If there is none, it is made, and joins only those who ask for it. */
  netLabelled(text: string): number {
    return remember(this.#netsByLabel, folded(text), () => {
      this.#warn(`No net has the label ${quoted(text)}, so the bodies on it join nothing else.`);
      const net = this.#nets.limit + this.#netsByLabel.size;
      const name = safeName(text);
      this.names.set(net, this.#table.claim(name) ?? this.#table.repeat(name));
      return net;
    });
  }

  /** A label that SPICE can hold as it is never gives way to one that had to be changed. */
  #namePorts(): void {
    const odd = this.ports.filter(({ text }) => safeName(text) !== text);
    for (const { text, net } of this.ports) {
      if (safeName(text) === text && this.#table.claim(text)) this.names.set(net, text);
    }
    for (const { text, net } of this.ports) {
      const name = safeName(text);
      remember(this.names, net, () => this.#table.claim(name) ?? this.#table.repeat(name));
    }
    if (odd.length === 0) return;
    const changes = odd.map(({ text, net }) => `${quoted(text)} as ${quoted(this.nameOf(net))}`);
    this.#warn(`SPICE cannot hold some labels, which are written so: ${someOf(changes)}.`);
  }
}

function shortOf(pins: readonly Pin[], { units }: Sheet): Finding {
  const nets = pins.map(({ text }) => text);
  const cause = `the labels ${someOf(nets.map(quoted))} are on one net`;
  return findingAt(pins[1], units, { kind: 'short', nets, cause });
}

function openOf(pins: readonly Pin[], { units }: Sheet): Finding {
  const { text } = pins[0];
  const cause = `the label ${quoted(text)} is on ${pins.length} nets`;
  return findingAt(pins[1], units, { kind: 'open', nets: [text], cause });
}
