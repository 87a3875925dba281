// Orders the gates that matter, and gives each a slot of scratch memory as if it were a register.

import { lookUp } from '@stripline/core/sdk';
import type { Gate } from './circuit.ts';

/** These hold ones in the array's cells, and zeros. */
export const [INSIDE_SLOT, CLEAR_SLOT] = [0, 1];

export interface Schedule {
  readonly loads: readonly Gate[];
  /** The rest, in order. None shares a slot with one of its inputs. */
  readonly steps: readonly Gate[];
  readonly results: readonly Gate[];
  readonly slots: ReadonlyMap<Gate, number>;
  readonly slotCount: number;
  /** How many rows up and down the results look. */
  readonly halo: number;
}

function gatesFeeding(results: readonly Gate[]): Gate[] {
  const found = new Set(results);
  for (const gate of found) for (const input of gate.inputs) found.add(input.gate);
  return [...found].toSorted((a, b) => a.id - b.id);
}

/** How many rows the gates look in one direction: 1 is down. */
function reachOf(gates: readonly Gate[], direction: 1 | -1): number {
  const reaches = new Map<Gate, number>();
  for (const gate of gates) {
    const inputs = gate.inputs.map((input) => lookUp(reaches, input.gate) + direction * input.dy);
    reaches.set(gate, Math.max(0, ...inputs));
  }
  return [...reaches.values()].reduce((a, b) => Math.max(a, b));
}

export function scheduleGates(results: readonly Gate[]): Schedule {
  const gates = gatesFeeding(results);
  const loads = gates.filter(({ kind }) => kind === 'load');
  const steps = gates.filter(({ inputs }) => inputs.length > 0);
  const clear = gates.filter(({ kind }) => kind === 'clear');
  const lastReaders = new Map(steps.flatMap((step) => step.inputs.map(({ gate }) => [gate, step])));
  for (const kept of [...results, ...clear]) lastReaders.delete(kept);

  const slots = new Map(clear.map((gate) => [gate, CLEAR_SLOT]));
  const free: number[] = [];
  let slotCount = CLEAR_SLOT + 1;
  for (const step of [...loads, ...steps]) {
    slots.set(step, free.pop() ?? slotCount++);
    for (const gate of new Set(step.inputs.map((input) => input.gate))) {
      if (lastReaders.get(gate) === step) free.push(lookUp(slots, gate));
    }
  }
  const halo = Math.max(reachOf(gates, 1), reachOf(gates, -1));
  return { loads, steps, results, slots, slotCount, halo };
}
