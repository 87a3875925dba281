// Links that cannot be fused run one after another, as one operation.

import { listValues, runsOverFrames, watchOutcome } from '@stripline/core';
import { defineOperation, framesKind, type Operation, type Outcome } from '@stripline/core/sdk';
import { asFrames } from '../ports.ts';
import type { Link } from './links.ts';

/** Where any link works on video, the links that work on images run over its frames. */
function endsOf(links: readonly Link[]): Pick<Operation, 'inputs' | 'outputs'> {
  const [first, last] = [links[0].operation, links[links.length - 1].operation];
  const isVideo = links.some(({ operation }) => operation.inputs[0]?.kind.name === framesKind.name);
  return {
    inputs:
      isVideo && runsOverFrames(first)
        ? first.inputs.with(0, asFrames(first.inputs[0]))
        : first.inputs,
    outputs: isVideo && runsOverFrames(last) ? last.outputs.map(asFrames) : last.outputs,
  };
}

/** The last outcome, with the figures of all. Those of streams are gathered when they end. */
function joined(outcomes: readonly Outcome[]): Outcome {
  const result = {};
  const gather = (): void => {
    // Each link spends its own time on a frame.
    const rates = outcomes.flatMap((each) => (each.result?.fps ? [Number(each.result.fps)] : []));
    const fps = Number((1 / rates.reduce((seconds, rate) => seconds + 1 / rate, 0)).toPrecision(4));
    Object.assign(result, ...outcomes.map((each) => each.result), rates.length > 0 && { fps });
  };
  const outcome = { ...outcomes[outcomes.length - 1], result };
  gather();
  return watchOutcome(outcome, { onEnd: gather }) ?? outcome;
}

export function inSequence(name: string, links: readonly Link[]): Operation {
  const { inputs: sources, outputs } = endsOf(links);
  return defineOperation({
    name,
    summary: 'Several operations, one after another',
    inputs: sources,
    outputs,
    async run(inputs, _params, context) {
      const wanted = outputs.map((port) => port.name).filter((output) => context.wants(output));
      let values = listValues(sources, inputs);
      const outcomes: Outcome[] = [];
      for (const [index, { operation, given }] of links.entries()) {
        const next = await context.run(
          operation,
          values,
          given,
          index === links.length - 1 ? wanted : [],
        );
        outcomes.push(next);
        values = [next[operation.outputs[0]?.name]];
      }
      return joined(outcomes);
    },
  });
}
