import type { Job } from '@stripline/core';
import type { Operation, Outcome } from '@stripline/core/sdk';
import type { RunFacts } from './contract.ts';

export function factsOf(
  operation: Operation,
  job: Job,
  outcome: Outcome,
  timing: RunFacts['timing'],
): RunFacts {
  const { backends, ...report } = job.report;
  return { ...backends, op: operation.name, result: outcome.result ?? {}, timing, ...report };
}
