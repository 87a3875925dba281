import { writeFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { inputPorts, isStream, Job, phaseName, planGraph, type Registry } from '@stripline/core';
import {
  createImage,
  defineFormat,
  defineKind,
  describeShape,
  framesKind,
  type Image,
  imageKind,
  inputError,
  type Operation,
  type Outline,
} from '@stripline/core/sdk';
import type { ExplainRequest, Explanation, PassExplanation, Trial } from '../service/contract.ts';
import { linksOf } from '../service/chain/build.ts';
import type { Link } from '../service/chain/links.ts';
import { outlineOf } from './outline.ts';
import { summariseStages } from './stages.ts';
import { drawExplanation } from './svg.ts';

type Step = Pick<Link, 'operation' | 'params'>;

const drawing = defineKind<string>({ name: 'drawing', findFault: () => undefined });
const svg = defineFormat({
  name: 'SVG',
  kind: drawing,
  extensions: ['.svg'],
  write: (text, { path }) => writeFile(path, text),
});

/** One item stands for a stream: the second, since the first frame of a clip takes no work. */
async function sampleOf(value: unknown): Promise<Image> {
  if (!isStream(value)) return value as Image;
  const items: unknown[] = [];
  for await (const item of value) if (items.push(item) === 2) break;
  return items.at(-1) as Image;
}

/** With no files to go by, each image that is needed is a grey HD frame. */
async function inputsFor(
  operation: Operation,
  names: readonly string[],
  job: Job,
): Promise<Image[]> {
  if (names.length > 0) {
    const ports = inputPorts(operation, names.length);
    return Promise.all(
      ports.map(({ kind }, at) => job.storage.read(names[at], kind).then(sampleOf)),
    );
  }
  const frame = createImage({ width: 1920, height: 1080, channels: 1, type: 'u8' });
  frame.data.fill(128);
  return operation.inputs
    .filter(({ optional, kind }) => !optional && !(operation.explain && kind !== imageKind))
    .map(() => frame);
}

async function explainPasses(
  { operation: { graph }, params }: Step,
  images: readonly Image[],
  job: Job,
): Promise<PassExplanation[]> {
  if (!graph) return [];
  const plan = planGraph(graph, images, params);
  const passes: PassExplanation[] = [];
  for (const [index, phase] of plan.phases.entries()) {
    const name = phaseName(plan, index);
    const forecast = await job.forecast(
      name,
      phase.graph,
      phase.inputSlots.map((slot) => images.at(slot)),
    );
    passes.push({ name, stages: summariseStages(phase.graph), ...forecast });
  }
  return passes;
}

/** An op on video is tried on a clip of one frame twice. */
function asInputsOf({ inputs: ports }: Operation, inputs: readonly Image[]): unknown[] {
  return inputs.map((input, at) =>
    ports[at]?.kind.name === framesKind.name ? Readable.from([input, input]) : input,
  );
}

/** What plain code will do shows only when it runs, so it is tried on the CPU. */
async function tryOut(
  { operation, params }: Step,
  inputs: readonly Image[],
  job: Job,
): Promise<{ trial: Trial; output: Image }> {
  const started = performance.now();
  const outcome = await job.run(operation, asInputsOf(operation, inputs), params);
  const output = await sampleOf(outcome[operation.outputs[0]?.name]);
  const trial = {
    op: operation.name,
    placement: job.report.placement,
    ms: performance.now() - started,
  };
  return { trial, output };
}

/** What an operation would do with its inputs. Nothing reaches a board, and no output is written. */
export async function explain(
  operation: Operation,
  request: ExplainRequest,
  registry: Registry,
): Promise<Explanation> {
  const { folder, formatOptions, options, output } = request;
  const withDrawings = registry.with({ name: 'explain', apiVersion: 1, formats: [svg] });
  const job = new Job(withDrawings, { ...options, folder, formatOptions });
  const params = await job.prepare(operation, request.params);
  const steps: readonly Step[] = linksOf(operation) ?? [{ operation, params }];
  const given = await inputsFor(operation, request.inputs, job);
  const [passes, trials, outlines] = [[] as PassExplanation[], [] as Trial[], [] as Outline[]];
  let images = given;
  for (const step of steps) {
    passes.push(...(await explainPasses(step, images, job)));
    const outline = await outlineOf(step, images, options.board);
    if (outline) outlines.push(outline);
    const isExplained = outline ?? (step.operation.graph && !step.operation.finishes);
    if (isExplained && step === steps.at(-1)) break;
    const tried = await tryOut(step, images, new Job(registry, { folder, formatOptions }));
    if (!isExplained) trials.push(tried.trial);
    images = [tried.output];
  }
  if (output !== undefined) {
    if (passes.length === 0) {
      throw inputError('no-graph', `${operation.name} has no graph to draw.`, 'Leave out -o.');
    }
    await job.storage.write([{ name: output, kind: drawing, value: drawExplanation({ passes }) }]);
  }
  const inputs = given.map((input, at) =>
    imageKind.findFault(input) ? (request.inputs[at] ?? 'other data') : describeShape(input),
  );
  return { op: operation.name, inputs, passes, trials, outlines, warnings: job.report.warnings };
}
