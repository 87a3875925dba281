import { controlWord, packFields, times } from '@stripline/core/sdk';
import {
  type AluStep,
  type ArrayStep,
  busStepOf,
  type Pass,
  WINDOW_REACH,
  WINDOW_SIDE,
} from '../passes.ts';
import { MINUS_INFINITY } from '../pixel.ts';
import { MAP_TABLE } from './registers.ts';
import type { Region } from './trips.ts';

const { registers, fields, choices } = MAP_TABLE;

const codeOf = (step: AluStep | undefined): number => choices.alu1.indexOf(step?.name ?? 'bypass');

function constantOf(step: AluStep | undefined): number {
  return step && 'constant' in step.operand ? step.operand.constant : 0;
}

function instructionOf(pass: Pass): number {
  const busStep = busStepOf(pass);
  return packFields(fields, {
    maximum: Number(pass.array?.isMaximum ?? false),
    busToAlu2: Number(busStep !== undefined && busStep === pass.alu2),
    arrayOn: Number(pass.array !== undefined),
    ignoresBorder: Number(pass.array?.ignoresBorder ?? false),
    busOn: Number(busStep !== undefined),
    alu1: codeOf(pass.alu1),
    alu2: codeOf(pass.alu2),
  });
}

/** Down each column, from the left. The array finds a minimum upside down, by negated weights. */
function weightsOf({ cells, isMaximum }: ArrayStep): number[] {
  const weights = times(WINDOW_SIDE ** 2, () => MINUS_INFINITY);
  for (const { dx, dy, weight } of cells) {
    weights[WINDOW_SIDE * (dx + WINDOW_REACH) + dy + WINDOW_REACH] = isMaximum ? weight : -weight;
  }
  return weights;
}

/** Sets a stage up for a pass. Only the weights, which come first, are taken during a strip. */
export function stageWords(stage: number, pass: Pass): number[] {
  const word = (register: number, value: number): number =>
    controlWord(register + stage * registers.stageStride, value);
  return [
    ...(pass.array ? weightsOf(pass.array) : []).map((weight) => word(registers.weight, weight)),
    word(registers.instruction, instructionOf(pass)),
    word(registers.constant1, constantOf(pass.alu1)),
    word(registers.constant2, constantOf(pass.alu2)),
  ];
}

export function stripWords({ columns, rows }: Region, inputWords: number): number[] {
  const [left, top] = [columns.keptStart - columns.start, rows.keptStart - rows.start];
  return [
    controlWord(registers.lastColumn, columns.length - 1),
    controlWord(registers.lastRow, rows.length - 1),
    controlWord(registers.firstKeptColumn, left),
    controlWord(registers.lastKeptColumn, left + columns.kept - 1),
    controlWord(registers.firstKeptRow, top),
    controlWord(registers.lastKeptRow, top + rows.kept - 1),
    controlWord(registers.wordsLow, inputWords & 0xffff),
    controlWord(registers.wordsHigh, inputWords >>> 16),
    controlWord(registers.start, 0),
  ];
}
