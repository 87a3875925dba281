import { inputError, type OperationContext, type Outcome } from '@stripline/core/sdk';
import { FLOATING_POINT, ONE, type Plane } from '../fluid/arithmetic.ts';
import { type Problem, type Solution, solve } from '../fluid/course.ts';
import { fluid } from '../fluid/kernel.ts';
import { PlainSolver } from '../fluid/reference.ts';
import { isVolume, type Picture } from '../kinds/picture.ts';
import { IN_VOXELS, INTENTS, type Volume } from '../kinds/volume.ts';
import type { RegisterParameters } from '../operations/register.ts';
import { expectOneGrid } from '../volume/grid.ts';
import { deliveryFor, volumeOf } from '../volume/pictures.ts';
import { checkFinite, rangeOf } from '../volume/range.ts';
import { warpVolume } from '../volume/sampling.ts';
import { figuresOf } from './figures.ts';
import { drawPreview } from './preview.ts';

const CURE = 'Lower --step, or raise --sigma.';

function greyVolumeOf(picture: Picture, name: string): Volume {
  const volume = volumeOf(picture);
  const { components = 1 } = volume;
  if (components > 1) {
    const message = `The ${name} image has ${components} values at each point, and register takes one.`;
    const hint = isVolume(picture)
      ? 'Give a scan, not a field.'
      : 'Make it grey first: "stripline run copy" takes --grey.';
    throw inputError('wrong-channels', message, hint);
  }
  checkFinite(volume, `The ${name} image`);
  return volume;
}

/** Shows the progress, and times the iterations without what comes before and after them. */
function watch(
  context: OperationContext,
  total: number,
): { seconds: number; onIteration: Problem['onIteration'] } {
  let started = 0;
  const watcher = {
    seconds: 0,
    onIteration(done: number, error: number): void {
      context.signal.throwIfAborted();
      if (done === 0) started = performance.now();
      watcher.seconds = (performance.now() - started) / 1000;
      context.progress({ label: `Error ${error.toFixed(1)}`, done, total });
    },
  };
  return watcher;
}

function solveIn(
  precision: RegisterParameters['precision'],
  problem: Problem,
  context: OperationContext,
): Promise<Solution> {
  if (precision === 'fixed') return context.kernel(fluid, problem);
  return context.host('fluid, in floating point', () =>
    solve(problem, new PlainSolver(problem, FLOATING_POINT)),
  );
}

/** The field in voxels. It takes over the solution's memory, which may be large. */
function fieldOf(stored: Plane, { size, geometry }: Volume): Volume {
  const data = new Float32Array(stored.buffer, stored.byteOffset, stored.length);
  for (let index = 0; index < data.length; index++) data[index] = stored[index] / ONE;
  const meaning = { intent: INTENTS.vectors, intentName: IN_VOXELS };
  return { size, components: size.length, type: 'f32', data, geometry, ...meaning };
}

function warningsFor(errors: readonly number[], foldedFraction: number): string[] {
  const share = Number((100 * foldedFraction).toPrecision(2));
  return [
    ...(foldedFraction > 0 ? [`The field folds at ${share}% of the voxels. ${CURE}`] : []),
    ...(errors[errors.length - 1] <= errors[0] ? [] : [`The error grew. ${CURE}`]),
  ];
}

export async function runRegister(
  inputs: Readonly<Record<'fixed' | 'moving', Picture>>,
  { precision, ...settings }: RegisterParameters,
  context: OperationContext,
): Promise<Outcome> {
  const [fixed, moving] = [
    greyVolumeOf(inputs.fixed, 'fixed'),
    greyVolumeOf(inputs.moving, 'moving'),
  ];
  expectOneGrid('The fixed and moving images', fixed, moving);
  const deliver = deliveryFor(inputs.moving, context.formatOf('output'));
  const { iterations } = settings;
  const watcher = watch(context, iterations);
  const problem = {
    ...settings,
    fixed,
    moving,
    range: rangeOf(fixed, moving),
    onIteration: watcher.onIteration,
  };

  const { errors, timestep, ...solution } = await solveIn(precision, problem, context);
  const field = fieldOf(solution.field, fixed);
  const warped = context.host('resampling', () => warpVolume(moving, field, 'linear'));
  const figures = context.host('jacobian', () => figuresOf(field));
  if (!Number.isFinite(figures.maxDisplacement)) {
    throw inputError('diverged', 'The field grew without bound.', CURE);
  }
  for (const warning of warningsFor(errors, figures.foldedFraction)) context.warn(warning);
  return {
    output: deliver(warped),
    field,
    preview: context.wants('preview') ? drawPreview(problem, { warped, field, errors }) : undefined,
    result: {
      size: fixed.size,
      iterations,
      mseBefore: errors[0],
      mseAfter: errors[iterations],
      mseCurve: errors,
      ...figures,
      timestep,
      secondsPerIteration: watcher.seconds / iterations,
    },
  };
}
