// Reads SPICE and CDL, as far as they describe transistors.

import { mistake, quoted, type TextFile } from '@stripline/core/sdk';
import type {
  Call,
  Element,
  Netlist,
  Subcircuit,
  Transistor,
  TransistorType,
} from '../../kinds/netlist.ts';
import { callsTransistor, type Models, readCall, readTransistor } from './elements.ts';
import { folded } from './names.ts';
import { parseValue, type Statement, statementsOf } from './statements.ts';

type Warn = (message: string) => void;

interface Draft extends Subcircuit {
  readonly transistors: Transistor[];
  readonly calls: Call[];
  readonly foreign: Element[];
}

const MODEL = /^[ \t]*\.model[ \t]+(\S+)[\s+]+([np])mos/gim;
/** Our writer's note of a model's type is a comment to other programs, and yields to a real one. */
const MODEL_NOTE = /^\*\.model (\S+) ([np])mos\s*$/gm;

/** A model may be declared after its use. A binned one, `nch.3`, is used without its number. */
function modelsIn(text: string): Models {
  const declarations = [...text.matchAll(MODEL_NOTE), ...text.matchAll(MODEL)];
  return new Map(
    declarations.map(([, name, type]) => [
      folded(name).replace(/\.\d+$/, ''),
      folded(type) as TransistorType,
    ]),
  );
}

function findRepeat(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(folded(name))) return name;
    seen.add(folded(name));
  }
  return undefined;
}

class Reader {
  readonly subcircuits: Draft[] = [];
  readonly globals: string[] = [];
  readonly #models: Models;
  readonly #warn: Warn;
  readonly #headings = new Map<string, Statement>();
  #open: { readonly draft: Draft; readonly heading: Statement } | undefined;
  #isInScript = false;
  #hasWarnedOfStrays = false;

  constructor(models: Models, warn: Warn) {
    this.#models = models;
    this.#warn = warn;
  }

  /** Returns whether to read on. */
  read(statement: Statement): boolean {
    const keyword = folded(statement.words[0]);
    if (this.#isInScript) this.#isInScript = keyword !== '.endc';
    else if (keyword.startsWith('.')) this.#readCommand(keyword, statement);
    else if (this.#open) this.#readElement(keyword[0], statement, this.#open.draft);
    else if (statement.number > 1) this.#skipStray(keyword[0], statement);
    return keyword !== '.end';
  }

  expectClosed(): void {
    if (!this.#open) return;
    const { draft, heading } = this.#open;
    const hint = 'Add ".ends" after its last line, or copy the whole file again.';
    throw mistake(heading, `the subcircuit ${quoted(draft.name)} does not end`, hint);
  }

  #readCommand(keyword: string, statement: Statement): void {
    if (keyword === '.subckt') this.#begin(statement);
    else if (keyword === '.ends') this.#end(statement);
    else if (keyword === '.control') this.#isInScript = true;
    else if (keyword.startsWith('.opt')) this.#checkScale(statement);
    else if (keyword === '.global') {
      for (const net of statement.words.slice(1)) this.globals.push(net);
    }
  }

  #begin(heading: Statement): void {
    this.expectClosed();
    const [, name, ...ports] = heading.words;
    if (!name) throw mistake(heading, 'this subcircuit has no name', 'Write ".subckt name ports".');
    const namesake = this.#headings.get(folded(name));
    if (namesake) {
      const cause = `${quoted(name)} is already defined on line ${namesake.number}`;
      throw mistake(heading, cause, 'Keep one.');
    }
    const repeated = findRepeat(ports);
    if (repeated) throw mistake(heading, `the port ${quoted(repeated)} is repeated`, 'Keep one.');
    this.#headings.set(folded(name), heading);
    this.#open = { heading, draft: { name, ports, transistors: [], calls: [], foreign: [] } };
  }

  #end(statement: Statement): void {
    if (!this.#open) throw mistake(statement, 'no subcircuit is open', 'Restore its ".subckt".');
    this.subcircuits.push(this.#open.draft);
    this.#open = undefined;
  }

  #checkScale(statement: Statement): void {
    const scale = statement.parameter('scale');
    if (scale === undefined || [1, 1e-6].includes(parseValue(scale))) return;
    this.#warn(`${statement.file}:${statement.number}: the scale is not applied to W and L.`);
  }

  #readElement(letter: string, statement: Statement, draft: Draft): void {
    if (letter === 'm' || (letter === 'x' && callsTransistor(statement))) {
      draft.transistors.push(readTransistor(statement, this.#models));
    } else if (letter === 'x') draft.calls.push(readCall(statement));
    else if (letter !== 'c') {
      draft.foreign.push({ name: statement.words[0], line: statement.number });
    }
  }

  #skipStray(letter: string, statement: Statement): void {
    const { file, number, words } = statement;
    if (letter !== 'm' && letter !== 'x' && letter !== 'c') {
      const cause = `${quoted(words[0])} is not a transistor, a call or a capacitor`;
      throw mistake(statement, cause, 'Remove the line, or start it with "*".');
    }
    if (this.#hasWarnedOfStrays) return;
    this.#hasWarnedOfStrays = true;
    this.#warn(`${file}:${number}: elements outside any subcircuit are left out.`);
  }
}

export function parseSpice(file: TextFile, warn: Warn = () => {}): Netlist {
  const reader = new Reader(modelsIn(file.text), warn);
  let last = { file: file.name, number: 1 };
  for (const statement of statementsOf(file)) {
    last = statement;
    if (!reader.read(statement)) break;
  }
  reader.expectClosed();
  const { subcircuits, globals } = reader;
  if (subcircuits.length > 0) return { name: file.name, subcircuits, globals };
  const hint = 'Put the circuit between ".subckt name ports" and ".ends".';
  throw mistake(last, 'the file ends with no subcircuit', hint);
}
