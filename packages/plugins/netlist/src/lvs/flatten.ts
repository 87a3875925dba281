import { inputError, mistake, quoted, remember } from '@stripline/core/sdk';
import { folded, GROUND, safeName } from '../formats/spice/names.ts';
import type { Subcircuit } from '../kinds/netlist.ts';
import type { Circuit, Device } from './circuit.ts';
import type { Hierarchy } from './hierarchy.ts';

/** Node's heap holds about this many. */
const MOST_ELEMENTS = 4_000_000;

export interface FlatCircuit extends Circuit {
  /** The global nets in use, keyed as ports are. They are ports if the other side has them so. */
  readonly globals: ReadonlyMap<string, number>;
}

interface Copy {
  readonly subcircuit: Subcircuit;
  /** Such as `X1/X4/`. */
  readonly path: string;
  readonly portNets: readonly number[];
  readonly multiplier: number;
}

/** A label that had to be changed for SPICE still matches its port. */
function keyOf(name: string): string {
  return name === GROUND ? name : folded(safeName(name));
}

class Flattener implements FlatCircuit {
  readonly nets: string[] = [];
  readonly ports = new Map<string, number>();
  readonly globals = new Map<string, number>();
  readonly devices: Device[] = [];
  readonly #hierarchy: Hierarchy;
  readonly #globalNames: ReadonlySet<string>;

  constructor(hierarchy: Hierarchy, top: Subcircuit) {
    this.#hierarchy = hierarchy;
    this.#globalNames = new Set([GROUND, ...(hierarchy.netlist.globals ?? []).map(folded)]);
    const portNets = top.ports.map((port) => this.#netFor(port, ''));
    for (const [at, port] of top.ports.entries()) {
      this.ports.set(this.ports.has(keyOf(port)) ? folded(port) : keyOf(port), portNets[at]);
    }
    const pending: Copy[] = [{ subcircuit: top, path: '', portNets, multiplier: 1 }];
    for (let copy; (copy = pending.pop());) {
      for (const inner of this.#expand(copy).reverse()) pending.push(inner);
    }
  }

  #netFor(name: string, path: string): number {
    if (!this.#globalNames.has(folded(name))) return this.nets.push(path + name) - 1;
    return remember(this.globals, keyOf(name), () => this.nets.push(name) - 1);
  }

  /** Adds a copy's own transistors, and returns its calls. */
  #expand({ subcircuit, path, portNets, multiplier }: Copy): Copy[] {
    this.#expectOnlyTransistors(subcircuit);
    const scope = new Map(subcircuit.ports.map((port, at) => [folded(port), portNets[at]]));
    const netOf = (name: string): number =>
      remember(scope, folded(name), () => this.#netFor(name, path));
    for (const { name, type, drain, gate, source, body, width, length } of subcircuit.transistors) {
      this.devices.push({
        names: [path + name],
        type,
        drain: netOf(drain),
        gate: netOf(gate),
        source: netOf(source),
        body: netOf(body),
        width: width * multiplier,
        length,
      });
    }
    return (subcircuit.calls ?? []).map((call) => ({
      subcircuit: this.#hierarchy.calleeOf(call),
      path: `${path}${call.name}/`,
      portNets: call.nets.map(netOf),
      multiplier: multiplier * call.multiplier,
    }));
  }

  #expectOnlyTransistors({ foreign }: Subcircuit): void {
    if (!foreign?.length) return;
    const [{ name, line }] = foreign;
    const cause = `${quoted(name)} is not a transistor, a call or a capacitor`;
    const hint = 'Only MOS transistors are compared. Remove the line, or start it with "*".';
    throw mistake({ file: this.#hierarchy.netlist.name, number: line }, cause, hint);
  }
}

export function flatten(hierarchy: Hierarchy, top: Subcircuit): FlatCircuit {
  const size = hierarchy.flatSizeOf(top);
  if (size <= MOST_ELEMENTS) return new Flattener(hierarchy, top);
  const [counted, allowed] = [size, MOST_ELEMENTS].map((count) => count.toLocaleString('en'));
  const message =
    `${hierarchy.netlist.name}: ${quoted(top.name)} flattens to ${counted} ` +
    `transistors and calls, over the limit of ${allowed}.`;
  throw inputError('too-many-devices', message, 'Compare a smaller --cell.');
}
