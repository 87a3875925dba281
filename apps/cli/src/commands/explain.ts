import type { Explanation, PassExplanation, Trial } from '@stripline/daemon/control';
import type { Command } from 'commander';
import { withOperation } from '../calling/with-operation.ts';
import { printResult, printWarnings, table } from '../printing/output.ts';

function describePass({ name, stages, backend, reason, quotes }: PassExplanation): string[] {
  const rows = stages.map(({ id, name: label, computes, width, height, range, bits, type }) => [
    `%${id}`,
    label,
    computes,
    `${width}x${height}`,
    range.join('..'),
    String(bits),
    type,
  ]);
  const offers = quotes.flatMap(({ backend: bidder, how, estimatedMs, details }) => [
    `  ${bidder}: ${how}${estimatedMs ? `; about ${Number(estimatedMs.toPrecision(2))} ms` : ''}`,
    ...details.map((detail) => `    ${detail}`),
  ]);
  return [
    '',
    `${name} would run on ${backend}: ${reason}`,
    ...table([['', 'stage', 'computes', 'size', 'range', 'bits', 'type'], ...rows]),
    '',
    ...offers,
  ];
}

function describeTrial({ op, placement, ms }: Trial): string[] {
  const rows = placement.map(({ stage, backend, reason }) => [stage, backend, reason]);
  return [
    '',
    `${op} is more than a graph. One run on the CPU took ${Math.ceil(ms)} ms, compiling included:`,
    ...table(rows),
  ];
}

function describeOutline({ heads, rows, notes }: Explanation['outlines'][number]): string[] {
  return ['', ...table([heads, ...rows.map((row) => row.map(String))]), '', ...notes];
}

function describe({ op, inputs, passes, trials, outlines }: Explanation): string[] {
  return [
    inputs.length > 0 ? `${op} of ${inputs.join(', ')}` : op,
    ...passes.flatMap(describePass),
    ...outlines.flatMap(describeOutline),
    ...trials.flatMap(describeTrial),
  ];
}

export function explain(command: Command): Promise<void> {
  return withOperation(command, command.opts(), async ({ service, request, options }) => {
    const explanation = await service.explain({ ...request, output: options.output });
    printWarnings(explanation.warnings);
    printResult(options, explanation, () => describe(explanation));
  });
}
