import { defineKernel } from '@stripline/core/sdk';
import { voxelsIn } from '../kinds/volume.ts';
import { FIXED_POINT } from './arithmetic.ts';
import { type Problem, type Solution, solveAtOnce } from './course.ts';
import { PlainSolver } from './reference.ts';

const VOXELS_PER_MS = 60_000;

/** A whole registration is one kernel, so that each form keeps its state where it suits it. */
export const fluid = defineKernel<Problem, Solution<Int32Array>>({
  name: 'fluid',
  reference: (problem) => solveAtOnce(problem, new PlainSolver(problem, FIXED_POINT)),
  cpu: async (problem, processor) =>
    (await import('./cpu/solver.ts')).solveOnCpu(problem, processor),
  cpuMs: ({ fixed, iterations }) => (voxelsIn(fixed.size) * (iterations + 1)) / VOXELS_PER_MS,
});
