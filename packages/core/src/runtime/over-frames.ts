// Any operation on images also runs over video, a frame at a time.

import { ClipMeter, type Steps, streamOutcome } from '../data/clip.ts';
import type { Image } from '../data/image.ts';
import { type Frames, imageKind } from '../data/kind.ts';
import { isStream } from '../data/streams.ts';
import { inputError } from '../errors.ts';
import type { Operation, OperationContext, Outcome } from '../sdk/operation.ts';
import { type Port, portAt } from '../sdk/ports.ts';

const isImage = ({ kind }: Port): boolean => kind.name === imageKind.name;

/** Whether an operation makes images from images, and so could make frames from frames. */
export function runsOverFrames({ inputs, outputs }: Operation): boolean {
  const needed = outputs.filter(({ optional }) => !optional);
  return inputs.some(isImage) && outputs.some(isImage) && needed.every(isImage);
}

/** The outputs that are needed or asked for. Only images can be strung together. */
function outputsOf({ name, outputs }: Operation, context: OperationContext): string[] {
  const chosen = outputs.filter((port) => !port.optional || context.wants(port.name));
  const odd = chosen.find((port) => !isImage(port));
  if (!odd) return chosen.map((port) => port.name);
  const message = `${name} cannot give its ${odd.name} over a video.`;
  throw inputError('no-output', message, 'Leave that output out, or run it on one frame.');
}

/** The positions at which a clip was given in place of an image. */
export function clipPositions(operation: Operation, inputs: readonly unknown[]): number[] {
  if (!inputs.some(isStream)) return [];
  const isClip = (position: number): boolean =>
    isStream(inputs[position]) && portAt(operation.inputs, position)?.kind.name === imageKind.name;
  const positions = [...inputs.keys()].filter(isClip);
  return positions.length > 0 && runsOverFrames(operation) ? positions : [];
}

/** One frame of each clip at a time. */
async function* inStep(name: string, clips: readonly Frames[]): AsyncGenerator<Image[]> {
  const readers = clips.map((clip) => clip[Symbol.asyncIterator]());
  try {
    for (let count = 0; ; count++) {
      const steps = await Promise.all(readers.map((reader) => reader.next()));
      const frames = steps.flatMap((step) => (step.done ? [] : [step.value]));
      if (frames.length === 0) return;
      if (frames.length < clips.length) {
        const message = `One clip of ${name} ends after ${count} frames, and another goes on.`;
        throw inputError('clips-differ', message, 'Give clips of one length.');
      }
      yield frames;
    }
  } finally {
    await Promise.all(readers.map(async (reader) => reader.return?.()));
  }
}

/** Runs `runOnce` on each frame of the clips. The inputs that are no clips stay as they are. */
export function runOverFrames(
  operation: Operation,
  inputs: readonly unknown[],
  context: OperationContext,
  runOnce: (inputs: readonly unknown[], context: OperationContext) => Promise<Outcome>,
): Outcome {
  const positions = clipPositions(operation, inputs);
  const clips = positions.map((position) => inputs[position] as Frames);
  // Frames may wait in a writer's queue, so none may be written over.
  const eachFrame = { ...context, into: undefined };
  async function* steps(): Steps {
    const meter = new ClipMeter();
    let lastFrame = {};
    for await (const frames of inStep(operation.name, clips)) {
      const values = inputs.map((value, at) => frames[positions.indexOf(at)] ?? value);
      const outcome = await meter.time([frames[0]], () => runOnce(values, eachFrame));
      lastFrame = outcome.result ?? {};
      yield outcome;
    }
    return { ...meter.figures, ...(Object.keys(lastFrame).length > 0 && { lastFrame }) };
  }
  return streamOutcome(clips[0], outputsOf(operation, context), steps());
}
