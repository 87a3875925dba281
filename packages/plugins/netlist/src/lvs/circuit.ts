// A flat circuit with numbered nets, which is what gets compared.

import type { TransistorType } from '../kinds/netlist.ts';

/** One transistor, or several that were merged. Sizes are in µm. */
export interface Device {
  readonly names: readonly string[];
  readonly type: TransistorType;
  readonly drain: number;
  readonly gate: number;
  readonly source: number;
  readonly body: number;
  readonly width: number;
  readonly length: number;
}

export interface Circuit {
  /** Each net's name. */
  readonly nets: readonly string[];
  /** Nets, by a key that is the same for the ports that should match. */
  readonly ports: ReadonlyMap<string, number>;
  readonly devices: readonly Device[];
}

/** The layout's side, then the reference's. */
export type Both<Item> = readonly [layout: Item, reference: Item];
