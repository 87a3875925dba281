// Jobs in words.

import { relative } from 'node:path';
import { duration, type Item, type JobSummary } from '@stripline/daemon/control';
import { table } from './output.ts';

const count = (value: number): string => value.toLocaleString('en');

export function countsOf({ done, failed, total }: JobSummary): string {
  return `${count(done)} of ${count(total)} done${failed > 0 ? `, ${count(failed)} failed` : ''}`;
}

export function paceOf({ itemsPerSecond, secondsLeft }: JobSummary): string {
  if (itemsPerSecond === null || secondsLeft === null) return '';
  return `, ${Number(itemsPerSecond.toPrecision(3))} a second, ${duration(secondsLeft)} left`;
}

export function headlineOf(job: JobSummary): string {
  return `Job ${job.id} (${job.op}) is ${job.state}: ${countsOf(job)}${paceOf(job)}.`;
}

export function itemLines(items: readonly Item[]): string[] {
  return table(
    items.map(({ position, input, output, state, backend, error }) => [
      String(position),
      state,
      relative('', input ?? '.'),
      error?.message ??
        (state === 'done' ? `${output ? `${relative('', output)}, ` : ''}on ${backend}` : ''),
    ]),
  );
}

export function jobLines(jobs: readonly JobSummary[]): string[] {
  if (jobs.length === 0) return ['There are no jobs.'];
  return table(
    jobs.map((job) => [
      job.id,
      new Date(job.createdAt).toLocaleString('sv').slice(0, -3),
      job.op,
      job.state,
      countsOf(job) + paceOf(job),
    ]),
  );
}
