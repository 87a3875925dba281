// Every command in the manual and in the help, as it is printed; and the stories of its readers.

import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasTool } from 'stripline/testing';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { commandLines, EXAMPLES, leavesOf } from '../../../apps/cli/src/program/examples.ts';
import { createProgram } from '../../../apps/cli/src/program/index.ts';
import { plugIn } from '../cable.fixture.ts';
import { readerIn, stepsOf } from '../manual.fixture.ts';
import { ROOT, scratchFolder } from '../product.fixture.ts';

const PATIENCE = { timeout: 900_000 };
const BENCH_PAGE = 'docs/bench.md';
const OVERLAY = '--engines=pipeline,morphology';
const TOOLS = { 'docs/video.md': 'ffmpeg' };

const scratch = scratchFolder();
const samples = join(scratch, 'samples');
beforeAll(() => readerIn(join(scratch, 'first')).shell(`stripline samples ${samples}`));

function readerWithSamples(name) {
  const reader = readerIn(join(scratch, name));
  cpSync(samples, reader.work, { recursive: true });
  onTestFinished(() => reader.shell('stripline daemon stop'));
  return reader;
}

/** A virtual board, and the edit that puts it in a real one's place. It has its gateware already. */
async function boardFor({ work }) {
  const cable = await plugIn(work, OVERLAY);
  onTestFinished(cable.pull);
  return {
    cable,
    edit: (text) =>
      text.replaceAll('/dev/ttyUSB1', cable.path).replace(/stripline board flash .*/, ''),
  };
}

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md') && page !== BENCH_PAGE && stepsOf(page).length > 0);

test.for(pages)('the commands of %s work', PATIENCE, async (page, { skip }) => {
  skip(page in TOOLS && !hasTool(TOOLS[page]));
  expect(await readerWithSamples(page).follow(stepsOf(page))).not.toBe('');
});

test('every command has an example', () => {
  const names = leavesOf(createProgram()).map(([name]) => name);
  expect(Object.keys(EXAMPLES).toSorted()).toEqual(names.toSorted());
});

test.skipIf(!hasTool('socat'))(
  'at the bench, a pipeline changes and the cable is pulled',
  PATIENCE,
  async () => {
    const reader = readerWithSamples('bench');
    const { cable, edit } = await boardFor(reader);
    await reader.shell('stripline doctor');
    await reader.follow(stepsOf(BENCH_PAGE), edit);

    const run = (name) => reader.json(`stripline run examples/outline.ts in.png -o ${name}.pgm`);
    const bytesOf = (name) => readFileSync(join(reader.work, name), 'latin1');
    expect((await run('first')).placement).toMatchObject([{ backend: 'board' }]);
    const source = bytesOf('examples/outline.ts').replace('windowMax(3, 3)', 'windowMax(5, 3)');
    writeFileSync(join(reader.work, 'examples/outline.ts'), source);
    expect((await run('changed')).placement).toMatchObject([{ backend: 'board' }]);
    expect(bytesOf('changed.pgm')).not.toBe(bytesOf('first.pgm'));

    let sent = 0;
    cable.toBoard.on('data', ({ length }) => (sent += length) > 8000 && cable.pull());
    expect(await run('pulled')).toMatchObject({
      placement: [{ backend: 'cpu' }],
      warnings: { length: 1 },
    });
    expect(bytesOf('pulled.pgm')).toBe(bytesOf('changed.pgm'));
  },
);

test.skipIf(!hasTool('socat'))("the examples in the commands' help work", PATIENCE, async () => {
  const reader = readerWithSamples('help');
  const { edit } = await boardFor(reader);
  const steps = Object.keys(EXAMPLES)
    .flatMap(commandLines)
    .map((text) => ({ text }));
  expect(await reader.follow(steps, edit)).toContain('Removed acme');
});

test('overnight, bad files fail alone, the daemon dies, and a retry ends the job', async () => {
  const { work, shell, json } = readerWithSamples('overnight');
  for (let copy = 0; copy < 200; copy++) {
    cpSync(join(work, 'wafer.png'), join(work, `scans/copy-${copy}.png`));
  }
  await shell('head -c 100 wafer.png > scans/torn.png; touch scans/empty.png');
  const { pid } = await json('stripline daemon start');
  await shell('stripline batch median scans -o clean --backend reference');
  await vi.waitUntil(() => readdirSync(join(work, 'clean')).length > 3, 60_000);
  process.kill(pid, 'SIGKILL');

  expect(await shell('! stripline jobs wait last')).toMatch(
    /empty\.png[^]*torn\.png[^]*jobs retry/,
  );
  await shell(
    'cp wafer.png scans/torn.png; cp wafer.png scans/empty.png; stripline jobs retry last',
  );
  expect((await json('stripline jobs wait last')).job).toMatchObject({ done: 214, failed: 0 });
  expect(readdirSync(join(work, 'clean'))).toEqual(readdirSync(join(work, 'scans')));
});

test('completion works in bash', async () => {
  const { shell } = readerIn(join(scratch, 'completion'));
  const typed = 'COMP_WORDS=(stripline run gaussian --si); COMP_CWORD=3';
  const line = `source <(stripline completion bash); ${typed}; _stripline; echo "\${COMPREPLY[@]}"`;
  expect(await shell(line)).toBe('--size --sigma\n');
});
