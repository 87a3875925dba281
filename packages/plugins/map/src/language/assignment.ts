import { mistake, quoted, suggest, type TextLine } from '@stripline/core/sdk';
import { chainOf, type Step } from '../chain/passes.ts';
import { ALU_NAMES } from '../chain/pixel.ts';
import { ARRAY_STEP_NAMES, arrayStep, type Mask } from './mask.ts';
import type { Statement } from './program.ts';
import { parseMemory, parseOperand } from './words.ts';

type Masks = ReadonlyMap<string, Mask>;

const STEP_NAMES = [...ARRAY_STEP_NAMES, ...ALU_NAMES];
const FORM_HINT = 'Write "m1 = m0 | erode cone | add 5", with spaces around = and |.';

function maskNamed(name: string, masks: Masks, line: TextLine): Mask {
  const mask = masks.get(name);
  if (mask) return mask;
  const hint = suggest(name, masks.keys(), 'Define it above this line, between "mask" and "end".');
  throw mistake(line, `there is no mask ${quoted(name)}`, hint);
}

function parseStep(text: string, masks: Masks, line: TextLine): Step {
  const [word, argument, ...rest] = text.split(' ');
  const aluName = ALU_NAMES.find((name) => name === word);
  const arrayName = ARRAY_STEP_NAMES.find((name) => name === word);
  const ignoresBorder = rest.join(' ') === 'ignore';
  if (aluName && argument && rest.length === 0) {
    return { name: aluName, operand: parseOperand(argument, line), text };
  }
  if (arrayName && argument && (rest.length === 0 || ignoresBorder)) {
    return arrayStep(arrayName, maskNamed(argument, masks, line), { ignoresBorder, text });
  }
  const form = aluName ? '<memory or value>' : '<mask> [ignore]';
  const hint =
    (aluName ?? arrayName)
      ? `Write "${word} ${form}".`
      : suggest(word, STEP_NAMES, `The steps are ${STEP_NAMES.join(', ')}.`);
  throw mistake(line, `${quoted(text)} is not a step`, hint);
}

export function parseAssignment(line: TextLine, masks: Masks): Statement {
  const [head, ...texts] = line.text.split(' | ');
  const [target, sign, source, ...rest] = head.split(' ');
  if (sign !== '=' || !source || rest.length > 0) {
    throw mistake(line, `${quoted(head)} is not a statement`, FORM_HINT);
  }
  const steps = texts.map((text) => parseStep(text, masks, line));
  const chain = chainOf(parseOperand(source, line), steps);
  return { kind: 'assign', line, target: parseMemory(target, line), chain };
}
