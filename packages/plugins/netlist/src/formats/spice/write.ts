import type { Netlist, Subcircuit, Transistor } from '../../kinds/netlist.ts';
import { GROUND, safeName, typeSpeltBy } from './names.ts';

const DIGITS = 7;
const PORTS_PER_LINE = 16;

function valueOf(value: number, suffix: string): string {
  return `${Number(value.toPrecision(DIGITS))}${suffix}`;
}

function transistorLine(transistor: Transistor): string {
  const { name, drain, gate, source, body, model, width, length, junctions } = transistor;
  const sizes = `W=${valueOf(width, 'u')} L=${valueOf(length, 'u')}`;
  const element = /^m/i.test(name) ? name : `M${name}`;
  const line = [element, drain, gate, source, body, model, sizes].join(' ');
  if (!junctions) return `${line}\n`;
  const [ad, as] = junctions.map(({ area }) => valueOf(area, 'p'));
  const [pd, ps] = junctions.map(({ perimeter }) => valueOf(perimeter, 'u'));
  return `${line} AD=${ad} AS=${as} PD=${pd} PS=${ps}\n`;
}

function* subcircuitLines(subcircuit: Subcircuit): Generator<string> {
  const { name, ports, transistors, calls = [], capacitors = [] } = subcircuit;
  const words = ports.map(
    (port, at) => (at > 0 && at % PORTS_PER_LINE === 0 ? '\n+ ' : ' ') + port,
  );
  yield `\n.subckt ${name}${words.join('')}\n`;
  for (const transistor of transistors) yield transistorLine(transistor);
  for (const call of calls) {
    const multiplier = call.multiplier === 1 ? [] : [`m=${call.multiplier}`];
    yield `${[call.name, ...call.nets, call.subcircuit, ...multiplier].join(' ')}\n`;
  }
  for (const [index, { net, femtofarads }] of capacitors.entries()) {
    yield `C${index + 1} ${net} ${GROUND} ${valueOf(femtofarads, 'f')}\n`;
  }
  yield '.ends\n';
}

/** Comments that tell our reader the types which models' names do not, and leave simulators alone. */
function* modelNotes({ subcircuits }: Netlist): Generator<string> {
  const types = new Map<string, string>();
  for (const { transistors } of subcircuits) {
    for (const { model, type } of transistors) types.set(model, type);
  }
  for (const [model, type] of types) {
    if (typeSpeltBy(model) !== type) yield `*.model ${model} ${type}mos\n`;
  }
}

export function* spiceLines(netlist: Netlist): Generator<string> {
  yield `* ${netlist.name.split(' ').map(safeName).join(' ')}\n`;
  yield* modelNotes(netlist);
  if (netlist.globals?.length) yield `.global ${netlist.globals.join(' ')}\n`;
  for (const subcircuit of netlist.subcircuits) yield* subcircuitLines(subcircuit);
}
