import {
  changeJob,
  exportJob,
  inputError,
  type Item,
  type ItemQuery,
  type JobDetail,
  type JobSummary,
  type Limits,
  listJobs,
  removeJob,
  saveJob,
  showJob,
  startDaemon,
  submitBatch,
  waitForJob,
} from '@stripline/daemon/control';
import type { Command } from 'commander';
import { countsOf, headlineOf, itemLines, jobLines, paceOf } from '../printing/job-text.ts';
import { outputsOf, withOperation } from '../calling/with-operation.ts';
import {
  type CommonOptions,
  printNote,
  printResult,
  printWarnings,
  showProgress,
} from '../printing/output.ts';

const ITEMS_SHOWN = 20;

interface BatchOptions extends CommonOptions, Partial<Limits> {
  readonly output?: string;
  readonly ext?: string;
  readonly manifest?: string;
  readonly wait?: boolean;
}

function warnOf({ error }: JobSummary): void {
  if (error) printWarnings([`${error.message} ${error.hint}`]);
}

/** The items that failed, unless a query says which. With neither, none. */
async function itemsToShow(job: JobDetail, query?: Partial<ItemQuery>): Promise<readonly Item[]> {
  if (job.failed > 0 && !query?.state && !query?.offset) {
    return (await showJob(job.id, { state: 'failed' })).items;
  }
  return query ? job.items : [];
}

async function printJob(
  options: CommonOptions,
  job: JobDetail,
  query?: Partial<ItemQuery>,
): Promise<void> {
  const { id, state } = job;
  const items = options.json ? [] : await itemsToShow(job, query);
  const canRetry = state === 'failed' || state === 'cancelled';
  warnOf(job);
  printResult(options, { job }, () => [
    headlineOf(job),
    ...itemLines(items.slice(0, ITEMS_SHOWN)),
    ...(items.length > ITEMS_SHOWN ? [`"stripline jobs export ${id}" has every item.`] : []),
    ...(canRetry ? [`"stripline jobs retry ${id}" runs those that are not done.`] : []),
  ]);
}

async function follow(id: string, options: CommonOptions & { timeout?: number }): Promise<void> {
  const showBar = showProgress();
  let lastFault: string | undefined;
  const job = await waitForJob(id, {
    seconds: options.timeout,
    onChange(now) {
      if (now.error?.code !== lastFault) warnOf(now);
      lastFault = now.error?.code;
      showBar?.({
        label: countsOf(now) + paceOf(now),
        done: now.done + now.failed,
        total: now.total,
      });
    },
  });
  await printJob(options, job);
  if (job.state !== 'done') process.exitCode = 1;
}

export async function batch(command: Command): Promise<void> {
  const { ext, manifest, wait, timeLimit, memoryLimit, retries, ...rest } =
    command.opts<BatchOptions>();
  if (!('help' in rest) && command.args.length > 0) await startDaemon();
  await withOperation(command, rest, async (call) => {
    const { request, options } = call;
    const outputs = outputsOf(call);
    const limits = { timeLimit, memoryLimit, retries };
    const { job, warnings } = await submitBatch({ ...request, outputs, ext, manifest, limits });
    const queued = `Queued ${job.total.toLocaleString('en')} as job ${job.id}.`;
    printWarnings(warnings);
    if (!wait) {
      return printResult(options, { job, warnings }, () => [
        `${queued} "stripline jobs wait ${job.id}" follows it.`,
      ]);
    }
    printNote(`${queued} It goes on if you leave.`);
    await follow(job.id, options);
  });
}

export async function list(options: CommonOptions & { limit: number }): Promise<void> {
  await startDaemon();
  const listing = await listJobs(options.limit);
  printResult(options, listing, () => jobLines(listing.jobs));
}

/** Starts the daemon if need be, and gives the id that a word stands for. */
export async function reach(word: string): Promise<string> {
  await startDaemon();
  if (word !== 'last') return word;
  const [newest] = (await listJobs(1)).jobs;
  if (newest) return newest.id;
  throw inputError('unknown-job', 'There is no job yet.', '"stripline batch" queues one.');
}

export async function show(id: string, options: CommonOptions & Partial<ItemQuery>): Promise<void> {
  const query = { state: options.state, offset: options.offset };
  await printJob(options, await showJob(id, query), query);
}

export async function wait(id: string, options: CommonOptions): Promise<void> {
  await follow(id, options);
}

export async function cancel(id: string, options: CommonOptions): Promise<void> {
  await printJob(options, await changeJob(id, 'cancel'));
}

export async function retry(id: string, options: CommonOptions): Promise<void> {
  await printJob(options, await changeJob(id, 'retry'));
}

export async function save(
  id: string,
  options: CommonOptions & { output?: string },
): Promise<void> {
  const { output, json } = options;
  if (output === undefined) return exportJob(id, json ? 'json' : 'csv', process.stdout);
  await saveJob(id, output);
  printResult(options, { output }, () => [`Wrote ${output}.`]);
}

export async function remove(id: string, options: CommonOptions): Promise<void> {
  printResult(options, await removeJob(id), () => [`Removed the job ${id}. Its outputs stay.`]);
}
