// A circuit of gates over whole planes. Equal gates are shared, and constants fold away. Inverting a
// wire or moving it up or down costs nothing, since the gate that reads it does both.

import { chunksOf, remember } from '@stripline/core/sdk';

export const MOST_GATE_INPUTS = 8;

export type GateKind = 'clear' | 'load' | 'and' | 'xor' | 'majority' | 'shift';

/** Its output is 0 everywhere outside the array. */
export interface Gate {
  /** Above those of its inputs. */
  readonly id: number;
  readonly kind: GateKind;
  readonly inputs: readonly Wire[];
  /** The layer that a load reads, or how far to the right a shift looks. */
  readonly argument: number;
  readonly isInverted: boolean;
}

/** A gate's output at (x, y + dy). */
export interface Wire {
  readonly gate: Gate;
  readonly dy: number;
  readonly isInverted: boolean;
}

export function not(wire: Wire, isInverted = true): Wire {
  return { ...wire, isInverted: wire.isInverted !== isInverted };
}

const keyOf = ({ gate, dy, isInverted }: Wire): string => `${gate.id},${dy},${isInverted}`;
const isConstant = ({ gate }: Wire): boolean => gate.kind === 'clear';
const wireOf = (gate: Gate): Wire => ({ gate, dy: 0, isInverted: false });

export class Circuit {
  readonly #gates = new Map<string, Gate>();
  readonly zero = this.#gate('clear', []);

  load(layer: number): Wire {
    return this.#gate('load', [], layer);
  }

  and(wires: readonly Wire[]): Wire {
    const distinct = new Map(wires.map((wire) => [keyOf(wire), wire]));
    const isNever = (wire: Wire): boolean =>
      (isConstant(wire) && !wire.isInverted) || distinct.has(keyOf(not(wire)));
    if (wires.some(isNever)) return this.zero;
    const inputs = [...distinct.values()].filter((wire) => !isConstant(wire));
    if (inputs.length <= 1) return inputs[0] ?? not(this.zero);
    if (inputs.length <= MOST_GATE_INPUTS) return this.#gate('and', inputs);
    return this.and(chunksOf(inputs, MOST_GATE_INPUTS).map((chunk) => this.and(chunk)));
  }

  or(wires: readonly Wire[]): Wire {
    return not(this.and(wires.map((wire) => not(wire))));
  }

  /** Of two wires or three. */
  xor(wires: readonly Wire[]): Wire {
    const odd = new Map<string, Wire>();
    for (const wire of wires.filter((each) => !isConstant(each))) {
      const upright = { ...wire, isInverted: false };
      if (!odd.delete(keyOf(upright))) odd.set(keyOf(upright), upright);
    }
    const inputs = [...odd.values()];
    const sum = inputs.length > 1 ? this.#gate('xor', inputs) : (inputs[0] ?? this.zero);
    return not(sum, wires.filter(({ isInverted }) => isInverted).length % 2 === 1);
  }

  majority(wires: readonly [Wire, Wire, Wire]): Wire {
    const fixed = wires.findIndex(isConstant);
    if (fixed < 0) return this.#gate('majority', wires);
    const others = wires.toSpliced(fixed, 1);
    return wires[fixed].isInverted ? this.or(others) : this.and(others);
  }

  /** The value at (x + dx, y + dy), and 0 if that is outside the array. */
  neighbour(wire: Wire, dx: number, dy: number): Wire {
    if (dx === 0 && dy === 0) return wire;
    const settled = wireOf(this.settle(wire));
    const shifted = dx === 0 || isConstant(settled) ? settled : this.#gate('shift', [settled], dx);
    return { ...shifted, dy };
  }

  /** A gate whose own output is the wire. */
  settle(wire: Wire): Gate {
    const { gate, dy, isInverted } = wire;
    if (!isInverted && (dy === 0 || isConstant(wire))) return gate;
    if (dy !== 0 || gate.inputs.length === 0) return this.#gate('and', [wire]).gate;
    return this.#gate(gate.kind, gate.inputs, gate.argument, !gate.isInverted).gate;
  }

  #gate(kind: GateKind, inputs: readonly Wire[], argument = 0, isInverted = false): Wire {
    const key = [kind, argument, isInverted, ...inputs.map(keyOf).toSorted()].join(' ');
    const id = this.#gates.size;
    return wireOf(remember(this.#gates, key, () => ({ id, kind, inputs, argument, isInverted })));
  }
}
