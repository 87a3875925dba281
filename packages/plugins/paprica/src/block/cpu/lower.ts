// A block as a circuit.

import type { Graphic } from '../graphics.ts';
import { ACCUMULATOR, type Logic } from '../instruction.ts';
import type { Block } from '../kernel.ts';
import { Circuit, type Gate, not, type Wire } from './circuit.ts';

const LOGIC: Readonly<Record<Logic, (circuit: Circuit, g: Wire, b: Wire, carry: Wire) => Wire>> = {
  none: (_, g) => g,
  not: (_, g) => not(g),
  and: (circuit, g, b) => circuit.and([g, b]),
  andNot: (circuit, g, b) => circuit.and([g, not(b)]),
  or: (circuit, g, b) => circuit.or([g, b]),
  orNot: (circuit, g, b) => circuit.or([g, not(b)]),
  xor: (circuit, g, b) => circuit.xor([g, b]),
  add: (circuit, g, b, carry) => circuit.xor([g, b, carry]),
};

function applyGraphic(circuit: Circuit, graphic: Graphic, source: Wire): Wire {
  const matches = graphic.templates.map(({ taps, isComplemented }) => {
    const holds = taps.map(({ dx, dy, isSet }) => not(circuit.neighbour(source, dx, dy), !isSet));
    return not(circuit.and(holds), isComplemented);
  });
  return not(circuit.or(matches), graphic.isComplemented);
}

/** The gates of the last instruction's result, of its target just before, and of each store. */
export function lowerBlock({ instructions, stores }: Block): Gate[] {
  const circuit = new Circuit();
  const layers: (Wire | undefined)[] = [];
  const read = (layer: number): Wire => layers[layer] ?? circuit.load(layer);
  let [value, before] = [circuit.zero, circuit.zero];
  for (const { target, graphic, first, logic, second, accumulates } of instructions) {
    const matched = applyGraphic(circuit, graphic, read(first));
    const operands = [matched, read(second), read(ACCUMULATOR)] as const;
    [value, before] = [LOGIC[logic](circuit, ...operands), read(target)];
    if (logic === 'add') layers[ACCUMULATOR] = circuit.majority(operands);
    layers[target] = value;
    if (accumulates) layers[ACCUMULATOR] = circuit.or([read(ACCUMULATOR), value]);
  }
  return [value, before, ...stores.map(read)].map((wire) => circuit.settle(wire));
}
