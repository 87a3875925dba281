// Simulates a core's files on images, and compares what comes out with the reference.

import { describeShape, type Image, inputError } from '@stripline/core/sdk';
import type { Design } from '../../overlay/verilog-text.ts';
import { bindCore, type Binding, referenceOf } from '../binding.ts';
import { type Differences, differencesOf } from '../differences.ts';
import type { StoredCore } from '../folder/store.ts';
import { runPhases } from '../frames.ts';
import { framesOf, type NamedImage } from '../named-images.ts';
import { type CoreOptions, MOST_ROWS, parseCoreOptions } from '../options.ts';
import type { Pipeline } from '../pipeline.ts';
import { CoreSimulator, type FrameResult } from './simulator.ts';

export interface VerifyRequest {
  readonly core: StoredCore;
  readonly design: Design;
  /** Its `--runtime` parameters may differ from those that the core was generated with. */
  readonly pipeline: Pipeline;
  /** The inputs of one frame, then those of the next. */
  readonly images: readonly NamedImage[];
}

export interface FrameReport {
  readonly image: string;
  /** Pixels and points, in the worse of the two runs. */
  readonly mismatches: number;
  readonly firstMismatch: Differences['first'];
  readonly clocks: number;
  readonly pixels: number;
  readonly points?: number;
  readonly overflowed?: boolean;
}

export interface Verification {
  readonly mismatches: number;
  readonly clocksPerPixel: number;
  readonly frames: readonly FrameReport[];
  /** What each setting's port was given. */
  readonly settings: Readonly<Record<string, number>>;
  /** What the core put out for the last frame. */
  readonly outputs: readonly Image[];
}

function checkFrame({ name, image }: NamedImage, { options, leastRows }: StoredCore): void {
  const { width, channels, type, height = image.height } = options;
  const wanted = { width, height, channels, type };
  const keys = (['width', 'height', 'channels', 'type'] as const).filter(
    (key) => image[key] !== wanted[key],
  );
  if (keys.length > 0) {
    const flags = keys.map((key) => `--${key} ${image[key]}`).join(' ');
    const message = `${name} is ${describeShape(image)}, and the core takes ${describeShape(wanted)}.`;
    throw inputError('bad-image', message, `Generate a core with ${flags}.`);
  }
  if (options.height !== undefined || (height >= leastRows && height <= MOST_ROWS)) return;
  const message = `${name} has ${height} rows, and the core takes ${leastRows} to ${MOST_ROWS}.`;
  throw inputError('bad-image', message, `Generate a core with --height ${height}.`);
}

function checkHash({ hash }: Binding, { core, pipeline }: VerifyRequest): void {
  if (hash === core.hash) return;
  const ports = core.options.runtime.map((name) => `--${name}`).join(', ');
  throw inputError(
    'other-pipeline',
    `${pipeline.operation.name}, as it now stands and with these parameters, is not what the core computes.`,
    `Generate it again.${ports && ` Only ${ports} may change, within the ports' widths and the core's windows.`}`,
  );
}

/** How many of the points that came out are not the first marked pixels, in order. */
function wrongPoints({ points, overflowed }: FrameResult, marks: Image, limit: number): number {
  const { width, height, channels, data } = marks;
  const marked: number[] = [];
  for (let at = 0; at < width * height; at++) {
    if (data.subarray(at * channels, (at + 1) * channels).some(Boolean)) marked.push(at);
  }
  const wrong = points.filter(({ x, y }, at) => y * width + x !== marked[at]).length;
  const missing = Math.abs(Math.min(limit, marked.length) - points.length);
  return wrong + missing + Number(overflowed !== marked.length > limit);
}

async function runFrame(
  simulator: CoreSimulator,
  binding: Binding,
  cuts: readonly number[],
  inputs: readonly Image[],
  isRough: boolean,
): Promise<FrameResult> {
  const results: FrameResult[] = [];
  await runPhases(binding.phasesAfter(cuts), inputs, (step) => {
    results.push(simulator.runFrame(step, binding.template.settings, isRough));
    return results[step.index].images;
  });
  return {
    ...results[results.length - 1],
    clocks: results.reduce((total, { clocks }) => total + clocks, 0),
  };
}

async function verifyFrame(
  simulator: CoreSimulator,
  request: VerifyRequest,
  options: CoreOptions,
  frame: readonly NamedImage[],
): Promise<{ report: FrameReport; outputs: Image[] }> {
  const [{ name, image }] = frame;
  const { points: limit } = options.flags;
  const binding = bindCore(request.pipeline, options, image.height);
  checkHash(binding, request);
  const inputs = binding.streamed.inputSlots.map((slot) => frame[slot].image);
  const { images: expected } = referenceOf(binding.streamed, inputs, options);
  const smooth = await runFrame(simulator, binding, request.core.cuts, inputs, false);
  const rough = await runFrame(simulator, binding, request.core.cuts, inputs, true);
  const [worse] = [smooth, rough]
    .map((result) => {
      const { count, first } = differencesOf(result.images, expected);
      return {
        mismatches: count + (limit ? wrongPoints(result, expected[0], limit) : 0),
        firstMismatch: first,
      };
    })
    .toSorted((a, b) => b.mismatches - a.mismatches);
  const points = limit ? { points: smooth.points.length, overflowed: smooth.overflowed } : {};
  const report = {
    image: name,
    ...worse,
    clocks: smooth.clocks,
    pixels: image.width * image.height,
    ...points,
  };
  return { report, outputs: smooth.images };
}

/** Each frame runs twice: with no pause, and then with gaps and back-pressure. */
export async function verifyCore(request: VerifyRequest): Promise<Verification> {
  const { core, pipeline } = request;
  const options = parseCoreOptions({ ...core.options, board: undefined });
  const frames = framesOf(request.images, pipeline.operation, options.flags);
  for (const [first] of frames) checkFrame(first, core);
  const binding = bindCore(pipeline, options, frames[0][0].image.height);
  checkHash(binding, request);
  const simulator = await CoreSimulator.open(request.design, core);
  const results = [];
  for (const frame of frames) results.push(await verifyFrame(simulator, request, options, frame));
  const reports = results.map(({ report }) => report);
  const total = (name: 'mismatches' | 'clocks' | 'pixels'): number =>
    reports.reduce((sum, it) => sum + it[name], 0);
  return {
    mismatches: total('mismatches'),
    clocksPerPixel: total('clocks') / total('pixels'),
    frames: reports,
    settings: Object.fromEntries(binding.template.settings.map(({ port, value }) => [port, value])),
    outputs: results[results.length - 1].outputs,
  };
}
