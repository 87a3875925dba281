import type { Job } from '@stripline/core';
import type { Operation, Outcome } from '@stripline/core/sdk';
import type { RunFacts } from './contract.ts';

export function factsOf(
  operation: Operation,
  job: Job,
  outcome: Outcome,
  timing: RunFacts['timing'],
): RunFacts {
  const { warnings, placement, verified, backends } = job.report;
  const facts = { op: operation.name, result: outcome.result ?? {}, warnings, placement, timing };
  return Object.assign(facts, verified && { verified }, backends);
}
