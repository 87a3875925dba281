import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from 'stripline/testing';
import { afterAll, expect, test, vi } from 'vitest';
import {
  contentsOf,
  daemonIn,
  processesOf,
  writeOperation,
  writeSamples,
} from '../daemon.fixture.ts';
import { scratchFolder } from '../product.fixture.ts';

const ROUNDS = 20;
const ITEMS = 1500;

const folder = scratchFolder();
const [inputs, outputs] = [join(folder, 'in'), join(folder, 'out')];
const daemon = daemonIn(folder);
const home = daemon.env.STRIPLINE_HOME;
afterAll(() => daemon.stop());

function kill(pid) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It had just ended by itself.
  }
}

function expectWholeOutputs(expected) {
  const named = readdirSync(outputs).filter((name) => name in expected);
  expect(expected).toMatchObject(contentsOf(outputs, named));
}

test.skipIf(process.platform !== 'linux')(
  'every item ends done through 20 kills of the daemon and its workers',
  async () => {
    const random = new Random(20);
    writeSamples(inputs, ITEMS);
    const expected = contentsOf(inputs);
    await daemon.start('--workers=2');
    const id = await daemon.submit(writeOperation(folder, 'paced', 'await pause(4)'), 'in', 'out');

    for (let round = 0; round < ROUNDS; round++) {
      const { done: before } = await daemon.show(id);
      const { state } = await daemon.until(id, ({ done, endedAt }) => done > before || endedAt);
      expect(state).toBe('running');
      await sleep(random.integer(0, 40));
      const workers = processesOf(home).filter((pid) => pid !== daemon.pid);
      const victims = [[daemon.pid], workers, [daemon.pid, ...workers], workers][round % 4];
      victims.forEach(kill);
      expectWholeOutputs(expected);
      if (victims.includes(daemon.pid)) await daemon.start('--workers=2');
    }

    expect(await daemon.ended(id)).toMatchObject({ state: 'done', done: ITEMS, failed: 0 });
    expect(contentsOf(outputs)).toEqual(expected);
    await daemon.stop();
    await vi.waitUntil(() => processesOf(home).length === 0, 30_000);
  },
  400_000,
);
