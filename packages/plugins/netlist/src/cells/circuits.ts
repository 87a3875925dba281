// The library's netlists. Sizes here are in λ.

import type { Subcircuit, Transistor, TransistorType } from '../kinds/netlist.ts';
import type { Drive } from '../operations/cells.ts';

export const SUPPLIES = { n: 'VSS', p: 'VDD' } as const;
export const GATE_LENGTH = 2;

const N_WIDTHS: Readonly<Record<Drive, number>> = {
  a: 8,
  b: 16,
  c: 24,
  d: 32,
  e: 40,
  f: 48,
  g: 64,
  h: 80,
  i: 160,
};

/** A transistor before it has a drive. `stack` is how many are in series with it, itself included. */
type Switch = Pick<Transistor, 'type' | 'drain' | 'gate' | 'source'> & { readonly stack: number };

/** Transistors of one type in series, the first input next to the output, and the others in parallel. */
function logic(inSeries: TransistorType, inputs: readonly string[], output: string): Switch[] {
  const inParallel = inSeries === 'n' ? 'p' : 'n';
  const chain = [output, ...inputs.slice(1).map((_, at) => `X${at + 1}`), SUPPLIES[inSeries]];
  return inputs.flatMap((gate, at) => [
    { type: inSeries, drain: chain[at], gate, source: chain[at + 1], stack: inputs.length },
    { type: inParallel, drain: output, gate, source: SUPPLIES[inParallel], stack: 1 },
  ]);
}

function inverter(input: string, output: string): Switch[] {
  return logic('n', [input], output);
}

function transferGate(input: string, output: string, open: string, shut: string): Switch[] {
  return [
    { type: 'n', drain: output, gate: open, source: input, stack: 1 },
    { type: 'p', drain: output, gate: shut, source: input, stack: 1 },
  ];
}

/** It follows its input, inverted, while `open` is high. */
function latch(input: string, output: string, open: string, shut: string): Switch[] {
  const [held, back] = [`${output}_HELD`, `${output}_BACK`];
  return [
    ...transferGate(input, held, open, shut),
    ...inverter(held, output),
    ...inverter(output, back),
    ...transferGate(back, held, shut, open),
  ];
}

const CELLS = [
  { name: 'inv', ports: ['A', 'Y'], switches: inverter('A', 'Y') },
  { name: 'nand2', ports: ['A', 'B', 'Y'], switches: logic('n', ['A', 'B'], 'Y') },
  { name: 'nand3', ports: ['A', 'B', 'C', 'Y'], switches: logic('n', ['A', 'B', 'C'], 'Y') },
  { name: 'nor2', ports: ['A', 'B', 'Y'], switches: logic('p', ['A', 'B'], 'Y') },
  { name: 'cxfr', ports: ['A', 'Y', 'EN', 'ENB'], switches: transferGate('A', 'Y', 'EN', 'ENB') },
  {
    name: 'dff',
    ports: ['D', 'CK', 'Q'],
    switches: [
      ...inverter('CK', 'CKB'),
      ...latch('D', 'M', 'CKB', 'CK'),
      ...latch('M', 'Q', 'CK', 'CKB'),
    ],
  },
];

/** Ports are sorted, as `extract` sorts them, so either netlist fits the same test bench. */
export function circuitsOf(drive: Drive): Subcircuit[] {
  return CELLS.map(({ name, ports, switches }) => ({
    name: name + drive,
    ports: [...ports, SUPPLIES.n, SUPPLIES.p].sort(),
    transistors: switches.map(({ stack, ...terminals }, index) => ({
      ...terminals,
      name: `M${index + 1}`,
      model: `${terminals.type}fet`,
      body: SUPPLIES[terminals.type],
      width: N_WIDTHS[drive] * stack * (terminals.type === 'p' ? 2 : 1),
      length: GATE_LENGTH,
    })),
  }));
}
