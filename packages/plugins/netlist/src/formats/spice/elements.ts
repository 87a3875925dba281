// The lines inside a subcircuit.

import { mistake, quoted } from '@stripline/core/sdk';
import type { Call, Transistor, TransistorType } from '../../kinds/netlist.ts';
import { folded, typeSpeltBy } from './names.ts';
import type { Statement } from './statements.ts';

/** No transistor is a centimetre wide, so a size from here up is already in micrometres. */
const SMALLEST_BARE_SIZE = 0.01;
const TRANSISTOR_FORM = 'Write "M1 drain gate source body model W=2u L=1u".';

/** The types that `.model` lines give, by folded name. */
export type Models = ReadonlyMap<string, TransistorType>;

/** CDL puts a slash between a call's nets and its subcircuit. */
function operandsOf({ words }: Statement): string[] {
  const operands = words.slice(1).filter((word) => word !== '/');
  const last = operands.pop();
  return last === undefined ? [] : [...operands, last.replace(/^\//, '')];
}

function sizeOf(statement: Statement, name: 'w' | 'l'): number {
  const size = statement.positive(name);
  if (size !== undefined) return size >= SMALLEST_BARE_SIZE ? size : size * 1e6;
  const cause = `${quoted(statement.words[0])} has no ${name.toUpperCase()}`;
  throw mistake(statement, cause, TRANSISTOR_FORM);
}

function typeOf(model: string, statement: Statement, models: Models): TransistorType {
  const type = models.get(folded(model)) ?? typeSpeltBy(model) ?? folded(model)[0];
  if (type === 'n' || type === 'p') return type;
  const hint = 'Add a line ".model <name> nmos" or ".model <name> pmos".';
  throw mistake(statement, `the model ${quoted(model)} does not say whether it is n or p`, hint);
}

/** Process kits wrap their transistors in subcircuits. A cell of such a name is given no size. */
export function callsTransistor(statement: Statement): boolean {
  const hasSize = (statement.parameter('w') ?? statement.parameter('l')) !== undefined;
  return hasSize && typeSpeltBy(statement.words[statement.words.length - 1]) !== undefined;
}

export function readTransistor(statement: Statement, models: Models): Transistor {
  const [name] = statement.words;
  const operands = operandsOf(statement);
  if (operands.length !== 5) {
    throw mistake(statement, `${quoted(name)} must have four nets and a model`, TRANSISTOR_FORM);
  }
  statement.expectOnlyParameters();
  const [drain, gate, source, body, model] = operands;
  const type = typeOf(model, statement, models);
  const width = sizeOf(statement, 'w') * (statement.positive('m') ?? 1);
  return { name, type, model, drain, gate, source, body, width, length: sizeOf(statement, 'l') };
}

export function readCall(statement: Statement): Call {
  const [name] = statement.words;
  const nets = operandsOf(statement);
  const subcircuit = nets.pop();
  if (!subcircuit) {
    throw mistake(statement, `${quoted(name)} names no subcircuit`, 'Write "X1 nets... name".');
  }
  const multiplier = statement.positive('m') ?? 1;
  return { name, line: statement.number, subcircuit, nets, multiplier };
}
