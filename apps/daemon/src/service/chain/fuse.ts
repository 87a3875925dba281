// Neighbouring pipelines become one graph, so nothing between them reaches memory.

import { listValues } from '@stripline/core';
import { definePipeline, type InputStage, type Port, Scalar, Stage } from '@stripline/core/sdk';
import { chainError, type Link, nameOf } from './links.ts';

function canFuse({ operation }: Link): boolean {
  return operation.graph !== undefined && !operation.finishes && operation.outputs.length === 1;
}

function shorthandOf({ name, optional, repeated }: Port): string {
  if (repeated) return `${name}...`;
  return optional ? `${name}?` : name;
}

/** A link's output. Its figures are added to those of the links before it. */
function buildLink(
  { operation: { name, graph, outputs }, params }: Link,
  stages: readonly InputStage[],
  figures: Record<string, Scalar>,
): InputStage {
  const built = graph?.build(stages, params);
  const named = built instanceof Stage ? { [outputs[0].name]: built } : { ...built };
  const output = named[outputs[0].name];
  if (!(output instanceof Stage && output.type)) {
    throw chainError(`${name} gives no saturated stage`);
  }
  for (const [key, value] of Object.entries(named)) {
    if (value instanceof Scalar) figures[key] = value;
  }
  return output.named(name) as InputStage;
}

function fuse(links: readonly Link[]): Link {
  const operation = definePipeline({
    name: nameOf(links),
    summary: 'Several pipelines, as one graph',
    inputs: links[0].operation.inputs.map(shorthandOf),
    keepsLevels: links.every((link) => link.operation.keepsLevels),
    build(inputs) {
      let stages = listValues(links[0].operation.inputs, inputs) as InputStage[];
      const figures: Record<string, Scalar> = {};
      for (const link of links) stages = [buildLink(link, stages, figures)];
      return { output: stages[0], ...figures };
    },
  });
  return { operation, given: {}, params: {} };
}

export function fuseNeighbours(links: readonly Link[]): Link[] {
  const runs: Link[][] = [];
  links.forEach((link, index) => {
    if (index > 0 && canFuse(link) && canFuse(links[index - 1])) runs[runs.length - 1].push(link);
    else runs.push([link]);
  });
  return runs.map((run) => (run.length > 1 ? fuse(run) : run[0]));
}
