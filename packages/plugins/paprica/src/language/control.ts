// Control and mapping statements, one line at a time.

import { mistake, quoted, suggest, type TextLine } from '@stripline/core/sdk';
import { FLAG_NAMES } from '../block/kernel.ts';
import { NAME } from './layers.ts';
import type { Control, Length, Mapping, Test } from './program.ts';

const LONGEST_SIDE = 65_535;

interface Form {
  /** Of the arguments, with no spaces around commas. */
  readonly pattern: string;
  /** The ways to write them, for a hint. */
  readonly examples: readonly string[];
}

const COUNT = String.raw`\d{1,15}`;
const FACTOR = String.raw`0*[1-9]\d{0,9}`;
const LENGTH = `(?:${COUNT}|[WH](?:[*/]${FACTOR})?)`;

const BARE = { pattern: '', examples: [''] };
const COUNTED = { pattern: COUNT, examples: ['3'] };
const TESTED = {
  pattern: `(?:NOT )?(?:${FLAG_NAMES.join('|')})`,
  examples: ['[NOT] SET|RESET|NOCHANGE'],
};
const LABELLED = { pattern: NAME, examples: ['<label>'] };
const SKIP = { pattern: `${FACTOR},${COUNT},${COUNT}`, examples: ['<step from 1>, <x>, <y>'] };
const AREA = {
  pattern: `ALL|${LENGTH}(?:,${LENGTH}){3}`,
  examples: ['ALL', '0, 8, W/2, H'],
};

const FORMS = {
  UPDATE: BARE,
  MARGIN: COUNTED,
  SETDEF: COUNTED,
  FOR: COUNTED,
  ENDFOR: BARE,
  REPEAT: BARE,
  UNTIL: TESTED,
  IF: TESTED,
  ELSE: BARE,
  ENDIF: BARE,
  CALL: LABELLED,
  JUMP: LABELLED,
  RET: BARE,
  END: BARE,
  MEMORG: { pattern: `${LENGTH},${LENGTH},(?:16|32|48|64)`, examples: ['W/2, H/2, 16|32|48|64'] },
  'SKIP.READ': SKIP,
  'SKIP.WRITE': SKIP,
  LIMIT: AREA,
  VALIDITY: AREA,
} satisfies Record<string, Form>;

type Keyword = keyof typeof FORMS;

function parseLength(word: string): Length {
  if (/^\d/.test(word)) return { side: undefined, times: Number(word), over: 1 };
  const factorAfter = (sign: string): number => (word[1] === sign ? Number(word.slice(2)) : 1);
  return {
    side: word[0] === 'W' ? 'width' : 'height',
    times: factorAfter('*'),
    over: factorAfter('/'),
  };
}

function parseTest(words: readonly string[]): Test {
  return { flag: words.at(-1) as Test['flag'], isNegated: words[0] === 'NOT' };
}

export function checkSide(side: number, line: TextLine): number {
  if (side >= 1 && side <= LONGEST_SIDE) return side;
  throw mistake(line, `a side of the memory cannot be ${side}`, `Give 1 to ${LONGEST_SIDE}.`);
}

function statementOf(kind: Keyword, words: readonly string[], line: TextLine): Control | Mapping {
  const numbers = words.map(Number);
  switch (kind) {
    case 'FOR':
    case 'SETDEF':
      return { kind, count: numbers[0] };
    case 'IF':
    case 'UNTIL':
      return { kind, test: parseTest(words) };
    case 'CALL':
    case 'JUMP':
      return { kind, label: words[0] };
    case 'SKIP.READ':
    case 'SKIP.WRITE':
      return { kind, skip: { step: numbers[0], x: numbers[1], y: numbers[2] } };
    case 'LIMIT':
    case 'VALIDITY':
      return { kind, area: words[0] === 'ALL' ? undefined : words.map(parseLength) };
    case 'MEMORG':
      for (const side of numbers.filter(Number.isFinite)) checkSide(side, line);
      return { kind, sides: words.slice(0, 2).map(parseLength), depth: numbers[2] };
    default:
      return { kind };
  }
}

export function parseControl(line: TextLine): Control | Mapping {
  const text = line.text.toUpperCase();
  if (new RegExp(`^${NAME}:$`).test(text)) return { kind: 'label', label: text.slice(0, -1) };
  const [keyword, ...rest] = text.split(' ');
  if (!Object.hasOwn(FORMS, keyword)) {
    const hint = suggest(
      keyword,
      Object.keys(FORMS),
      'An instruction has =, and a comment starts with ;',
    );
    throw mistake(line, `${quoted(line.words[0])} is not a statement`, hint);
  }
  const { pattern, examples } = FORMS[keyword as Keyword];
  const given = rest.join(' ').replaceAll(/ ?, ?/g, ',');
  if (!new RegExp(`^(?:${pattern})$`).test(given)) {
    const forms = examples.map((example) => quoted(`${keyword} ${example}`.trim()));
    const cause = `${quoted(line.text)} has the wrong arguments`;
    throw mistake(line, cause, `Write ${forms.join(' or ')}.`);
  }
  return statementOf(keyword as Keyword, given.split(/[ ,]/), line);
}
