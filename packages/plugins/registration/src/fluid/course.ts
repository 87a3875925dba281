// The order of the steps, which all forms of the kernel share.

import { setImmediate } from 'node:timers/promises';
import { type Volume, voxelsIn } from '../kinds/volume.ts';
import { type Arithmetic, GAIN_BITS, ONE, type Plane, TIMESTEP_BITS } from './arithmetic.ts';

export interface Problem {
  /** Both are of one size and one component. */
  readonly fixed: Volume;
  readonly moving: Volume;
  /** The values that become levels 0 and 255. */
  readonly range: { readonly min: number; readonly max: number };
  readonly iterations: number;
  readonly sigma: number;
  readonly passes: number;
  readonly step: number;
  readonly timestep: 'constant' | 'adaptive' | number;
  readonly scheme: 'upwind' | 'central';
  readonly tile: number;
  /** Hears the mean squared error at the start, and after each iteration. It may throw, to stop. */
  readonly onIteration?: (done: number, error: number) => void;
}

export interface Solution<Values extends Plane = Plane> {
  /** In 1,024ths of a voxel, one component after another. */
  readonly field: Values;
  /** The mean squared error at the start, and after each iteration. */
  readonly errors: number[];
  /** The last one used. */
  readonly timestep: number;
}

type Answer<Value> = Value | Promise<Value>;

/** One form of the steps. It starts with no field and no velocity. */
export interface Solver<Values extends Plane> {
  readonly arithmetic: Arithmetic<Values>;
  /** Turns the force into the velocity. */
  smooth(): Answer<void>;
  longestRate(): Answer<number>;
  /** Update, warp and force. Returns the sum of the squared errors, each in 1,024ths. */
  advance(timestep: number): Answer<number>;
  field(): Values;
}

/** The weight of each new sample in the recursive Gaussian of Alvarez and Mazorra. */
export function gainOf({ sigma, passes }: Problem, arithmetic: Arithmetic): number {
  const spread = sigma ** 2 / (2 * passes);
  const pole = (1 + 2 * spread - Math.sqrt(1 + 4 * spread)) / (2 * spread);
  return arithmetic.round(2 ** GAIN_BITS * (1 - pole));
}

/** Yields each of the solver's answers, and takes it back once it has arrived. */
function* course<Values extends Plane>(
  { fixed, iterations, step, timestep: rule, onIteration }: Problem,
  solver: Solver<Values>,
): Generator<Answer<number | void>, Solution<Values>, number> {
  const { arithmetic } = solver;
  const errors: number[] = [];
  let timestep = typeof rule === 'number' ? arithmetic.round(rule * 2 ** TIMESTEP_BITS) : 0;
  for (let done = 0; done <= iterations; done++) {
    // With no velocity yet, the first round only warps and finds the force.
    if (done > 0) yield solver.smooth();
    if (rule === 'adaptive' ? done > 0 : rule === 'constant' && done === 1) {
      timestep = arithmetic.timestepFor(step, yield solver.longestRate());
    }
    errors.push((yield solver.advance(timestep)) / (ONE * voxelsIn(fixed.size)));
    onIteration?.(done, errors[done]);
  }
  return { field: solver.field(), errors, timestep: timestep / 2 ** TIMESTEP_BITS };
}

/** For a solver that answers at once. */
export function solveAtOnce<Values extends Plane>(
  problem: Problem,
  solver: Solver<Values>,
): Solution<Values> {
  const steps = course(problem, solver);
  let step = steps.next();
  while (!step.done) step = steps.next(step.value as number);
  return step.value;
}

export async function solve<Values extends Plane>(
  problem: Problem,
  solver: Solver<Values>,
): Promise<Solution<Values>> {
  const steps = course(problem, solver);
  let step = steps.next();
  while (!step.done) {
    const answer = await step.value;
    // Awaits alone never reach the event loop, where a cancellation arrives.
    await setImmediate();
    step = steps.next(answer as number);
  }
  return step.value;
}
