// Expressions over 32-bit words, and their WebAssembly. Most of a design is idle on any one clock,
// so a choice evaluates only the side that it takes, along with all that only that side needs.

import { lookUp, remember } from '@stripline/core/sdk';
import {
  access,
  type Code,
  either,
  getLocal,
  i32,
  instruction,
  setLocal,
} from '@stripline/core/wasm';

export interface Word {
  /** Greater than the ids of its operands. */
  readonly id: number;
  readonly operands: readonly Word[];
  /** The first operand picks between the other two. */
  readonly isChoice: boolean;
  readonly write: (...operands: Code[]) => Code;
}

/** Makes words, and gives the same one again for the same expression. */
export class WordBuilder {
  readonly words: Word[] = [];
  readonly #known = new Map<string, Word>();

  make(name: string, operands: readonly Word[], write: Word['write'], isChoice = false): Word {
    return remember(this.#known, `${name} ${operands.map(({ id }) => id).join()}`, () => {
      const word = { id: this.words.length, operands, isChoice, write };
      this.words.push(word);
      return word;
    });
  }

  constant(value: Word | number): Word {
    return typeof value === 'number' ? this.make(`= ${value | 0}`, [], () => i32(value)) : value;
  }

  /** The word at a fixed address, or at an offset from it. */
  load(address: number, offset?: Word): Word {
    const write = (index = i32(0)): Code => [index, access('i32.load', address)];
    return this.make(`load ${address}`, offset ? [offset] : [], write);
  }

  /** An `i32` instruction, such as `add`. */
  apply(name: string, ...operands: (Word | number)[]): Word {
    const words = operands.map((operand) => this.constant(operand));
    return this.make(name, words, (...codes) => [codes, instruction(`i32.${name}`)]);
  }

  choose(condition: Word, yes: Word | number, no: Word | number): Word {
    const operands = [condition, this.constant(yes), this.constant(no)];
    if (operands[1] === operands[2]) return operands[1];
    return this.make('choose', operands, (...[test, a, b]) => either('i32', test, a, b), true);
  }

  /** The upper word of an unsigned product. */
  multiplyHigh(a: Word, b: Word): Word {
    return this.make('multiplyHigh', [a, b, this.constant(32)], (...codes) => {
      const [x, y, bits] = codes.map((code) => [code, instruction('i64.extend_i32_u')]);
      return [x, y, instruction('i64.mul'), bits, ['i64.shr_u', 'i32.wrap_i64'].map(instruction)];
    });
  }
}

/** One side of a choice, or the whole function. */
class Branch {
  readonly parent: Branch | undefined;
  readonly depth: number;
  /** The words with several uses, all of them within this branch. Latest first. */
  readonly shared: Word[] = [];

  constructor(parent?: Branch) {
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
  }
}

function enclosing(first: Branch, second: Branch): Branch {
  let [a, b] = [first, second];
  while (a !== b) [a, b] = a.depth > b.depth ? [a.parent ?? a, b] : [a, b.parent ?? b];
  return a;
}

export interface Evaluation {
  /** Leaves each root in its local. */
  readonly code: Code;
  readonly localCount: number;
  readonly codeOf: (root: Word) => Code;
}

export function evaluateWords(words: readonly Word[], roots: readonly Word[]): Evaluation {
  const top = new Branch();
  const branches = new Map(roots.map((root) => [root, top]));
  const needLocals = new Set(roots);
  const sides = new Map<Word, Branch[]>();
  const locals = new Map<Word, number>();
  for (const word of words.toReversed()) {
    const branch = branches.get(word);
    if (!branch) continue;
    if (needLocals.has(word)) {
      locals.set(word, locals.size);
      branch.shared.push(word);
    }
    if (word.isChoice) sides.set(word, [branch, new Branch(branch), new Branch(branch)]);
    word.operands.forEach((operand, index) => {
      const [here, before] = [sides.get(word)?.[index] ?? branch, branches.get(operand)];
      if (before && operand.operands.length > 0) needLocals.add(operand);
      branches.set(operand, before ? enclosing(before, here) : here);
    });
  }

  const codeOf = (word: Word): Code =>
    locals.has(word) ? getLocal(lookUp(locals, word)) : compute(word);
  const enter = ({ shared }: Branch): Code =>
    shared.toReversed().map((word) => [compute(word), setLocal(lookUp(locals, word))]);
  const compute = (word: Word): Code =>
    word.write(
      ...word.operands.map((operand, index) =>
        word.isChoice && index > 0
          ? [enter(lookUp(sides, word)[index]), codeOf(operand)]
          : codeOf(operand),
      ),
    );
  return { code: enter(top), localCount: locals.size, codeOf };
}
