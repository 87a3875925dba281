import { defineKind } from '@stripline/core/sdk';

/** The kind of a transistor's channel. */
export type TransistorType = 'n' | 'p';

/** A transistor's share of one diffusion region, in µm² and µm. */
export interface Junction {
  readonly area: number;
  readonly perimeter: number;
}

/** Terminals are names of nets, and sizes are in µm. */
export interface Transistor {
  readonly name: string;
  readonly type: TransistorType;
  readonly model: string;
  readonly drain: string;
  readonly gate: string;
  readonly source: string;
  readonly body: string;
  readonly width: number;
  readonly length: number;
  /** Known for an extracted transistor. */
  readonly junctions?: readonly [drain: Junction, source: Junction];
}

/** From a net to node 0. */
export interface Capacitor {
  readonly net: string;
  readonly femtofarads: number;
}

/** A line of a subcircuit, for a complaint that has to wait until the subcircuit is used. */
export interface Element {
  readonly name: string;
  readonly line: number;
}

/** One subcircuit's use of another. */
export interface Call extends Element {
  readonly subcircuit: string;
  readonly nets: readonly string[];
  /** It multiplies every width inside. */
  readonly multiplier: number;
}

/** A cell's ports and devices. */
export interface Subcircuit {
  readonly name: string;
  readonly ports: readonly string[];
  readonly transistors: readonly Transistor[];
  readonly calls?: readonly Call[];
  readonly capacitors?: readonly Capacitor[];
  /** Resistors, diodes and other elements that cannot be compared. */
  readonly foreign?: readonly Element[];
}

/** As in SPICE, the case of a name has no meaning. */
export interface Netlist {
  /** The file that it came from, for messages; or what it is. */
  readonly name: string;
  readonly subcircuits: readonly Subcircuit[];
  /** Nets that are the same in every subcircuit, as node 0 always is. */
  readonly globals?: readonly string[];
}

/** For ports that take or give a `Netlist`. */
export const netlistKind = defineKind<Netlist>({
  name: 'netlist',
  findFault(value) {
    const { subcircuits } = Object(value) as Partial<Netlist>;
    return Array.isArray(subcircuits) && subcircuits.length > 0
      ? undefined
      : 'it has no subcircuits';
  },
});
