import { writeFile } from 'node:fs/promises';
import { inputPorts, Job, phaseName, planGraph, type Registry } from '@stripline/core';
import {
  createImage,
  defineFormat,
  defineKind,
  describeShape,
  type Image,
  inputError,
  type Operation,
} from '@stripline/core/sdk';
import type { ExplainRequest, Explanation, PassExplanation } from '../service/contract.ts';
import { summariseStages } from './stages.ts';
import { drawExplanation } from './svg.ts';

const drawing = defineKind<string>({ name: 'drawing', findFault: () => undefined });
const svg = defineFormat({
  name: 'SVG',
  kind: drawing,
  extensions: ['.svg'],
  write: (text, { path }) => writeFile(path, text),
});

/** With no files to go by, each input that is needed is a grey HD frame. */
async function inputsFor(
  operation: Operation,
  names: readonly string[],
  job: Job,
): Promise<Image[]> {
  if (names.length > 0) {
    const ports = inputPorts(operation, names.length);
    return Promise.all(
      ports.map(({ kind }, at) => job.storage.read(names[at], kind) as Promise<Image>),
    );
  }
  const frame = createImage({ width: 1920, height: 1080, channels: 1, type: 'u8' });
  frame.data.fill(128);
  return operation.inputs.filter(({ optional }) => !optional).map(() => frame);
}

/** What an operation would do with its inputs. Nothing is computed. */
export async function explain(
  operation: Operation,
  request: ExplainRequest,
  registry: Registry,
): Promise<Explanation> {
  const { folder, formatOptions, options, output } = request;
  const job = new Job(registry.with({ name: 'explain', apiVersion: 1, formats: [svg] }), {
    ...options,
    folder,
    formatOptions,
  });
  const params = await job.prepare(operation, request.params);
  if (!operation.graph) {
    if (output === undefined) {
      return { op: operation.name, inputs: [], passes: [], hasHostStages: true, warnings: [] };
    }
    throw inputError(
      'no-graph',
      `${operation.name} is not one graph, so there is nothing to draw.`,
      'Leave out -o.',
    );
  }
  const images = await inputsFor(operation, request.inputs, job);
  const plan = planGraph(operation.graph, images, params);
  const passes: PassExplanation[] = [];
  for (const [index, { graph, inputSlots }] of plan.phases.entries()) {
    const name = phaseName(plan, index);
    const forecast = await job.forecast(
      name,
      graph,
      inputSlots.map((slot) => images.at(slot)),
    );
    passes.push({ name, stages: summariseStages(graph), ...forecast });
  }
  if (output !== undefined) {
    await job.storage.write([{ name: output, kind: drawing, value: drawExplanation({ passes }) }]);
  }
  const { warnings } = job.report;
  return {
    op: operation.name,
    inputs: images.map(describeShape),
    passes,
    hasHostStages: operation.finishes === true,
    warnings,
  };
}
