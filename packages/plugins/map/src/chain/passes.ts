// What one line of a program asks of the machine: a chain of passes.

import { type AluName, MINUS_INFINITY } from './pixel.ts';

export type Operand = { readonly memory: number } | { readonly constant: number };

export interface AluStep {
  readonly name: AluName;
  readonly operand: Operand;
  /** As the program has it. */
  readonly text: string;
}

export const WINDOW_SIDE = 7;
export const WINDOW_REACH = 3;

/** A cell of the window that is on. It adds its weight to the pixel at (x + dx, y + dy). */
export interface Cell {
  readonly dx: number;
  readonly dy: number;
  readonly weight: number;
}

export interface ArrayStep {
  readonly cells: readonly Cell[];
  readonly isMaximum: boolean;
  /** Cells outside the image take no part. Otherwise they lie on undefined pixels. */
  readonly ignoresBorder: boolean;
  readonly text: string;
}

export type Step = AluStep | ArrayStep;

/** One frame's trip through the three units. An absent one is bypassed. */
export interface Pass {
  readonly alu1?: AluStep;
  readonly array?: ArrayStep;
  readonly alu2?: AluStep;
}

export interface Chain {
  readonly source: Operand;
  readonly passes: readonly Pass[];
}

/** The step that takes bus X2, of which a pass has one. */
export function busStepOf({ alu1, alu2 }: Pass): AluStep | undefined {
  return [alu1, alu2].find((step) => step && 'memory' in step.operand);
}

/** `pass` with `step` in the first free unit that suits it, if there is one. */
function fitted(pass: Pass, step: Step): Pass | undefined {
  if (pass.alu2) return undefined;
  if ('cells' in step) return pass.array ? undefined : { ...pass, array: step };
  if ('memory' in step.operand && busStepOf(pass)) return undefined;
  return (pass.alu1 ?? pass.array) ? { ...pass, alu2: step } : { alu1: step };
}

/** Packs steps greedily. With none, the chain is one pass that copies. */
export function chainOf(source: Operand, steps: readonly Step[]): Chain {
  const passes: Pass[] = [];
  let open: Pass = {};
  for (const step of steps) {
    const fuller = fitted(open, step);
    if (!fuller) passes.push(open);
    open = fuller ?? ('cells' in step ? { array: step } : { alu1: step });
  }
  return { source, passes: [...passes, open] };
}

export function stepsOf({ passes }: Chain): Step[] {
  return passes.flatMap(({ alu1, array, alu2 }) => [alu1 ?? [], array ?? [], alu2 ?? []].flat());
}

/** An operand's image, or its value if it is uniform, as a memory is until it is written. */
export function valueOf<Frame>(
  operand: Operand,
  memories: readonly (Frame | undefined)[],
): Frame | number {
  return 'constant' in operand ? operand.constant : (memories[operand.memory] ?? MINUS_INFINITY);
}
