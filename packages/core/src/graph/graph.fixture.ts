import { createImage } from '../data/image.ts';
import { planGraph, runPlan } from '../runtime/graph-kernel.ts';
import { interpret } from './interpret.ts';

/** A grey image from its rows. */
export function imageOf(rows, type = 'u8') {
  const image = createImage({ width: rows[0].length, height: rows.length, channels: 1, type });
  image.data.set(rows.flat());
  return image;
}

export function planOf(build, ...images) {
  return planGraph({ name: 'test', build: (stages) => build(...stages) }, images, undefined);
}

/** Runs a graph in the reference, after `transform`. */
export function compute(build, images, transform = (graph) => graph) {
  return runPlan(planOf(build, ...images), images, undefined, async (_, task) =>
    interpret(transform(task.graph), task),
  );
}

/** The samples of one stage. */
export async function samplesOf(build, ...images) {
  const computed = await compute((...stages) => build(...stages).saturate('s32'), images);
  return [...computed.images.output.data];
}
