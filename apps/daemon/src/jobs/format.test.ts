import {
  copyFileSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { afterAll, expect, test, vi } from 'vitest';
import { Database } from './database.ts';
import { MIGRATIONS, openDatabase } from './format.ts';
import { Ledger } from './ledger.ts';
import { JobStore } from './store.ts';

const folder = mkdtempSync(join(tmpdir(), 'stripline-'));
afterAll(() => rmSync(folder, { recursive: true }));

const ITEM = { inputs: ['/in/a\0"b.png'], outputs: { output: '/out/a.png' } };
const DONE = { job: 'one', round: 1, position: 0, state: 'done', attempts: 1, attempt: {} };

/** A closed database with one active job of one item. */
function storedAs(name) {
  const path = join(folder, name);
  const database = openDatabase(path);
  const store = new JobStore(database);
  store.create('one', { request: { op: 'box' }, limits: {} });
  store.addItems('one', 0, [ITEM]);
  store.open('one');
  store.close();
  return path;
}

function expectRefused(path, code) {
  const before = readFileSync(path);
  expect(() => openDatabase(path)).toThrow(expect.objectContaining({ code }));
  expect(readFileSync(path)).toEqual(before);
}

test('it is private, and keeps any text', () => {
  const path = storedAs('plain.db');
  expect(statSync(path).mode & 0o077).toBe(0);
  expect(new JobStore(openDatabase(path)).items('one', { limit: 9 })).toMatchObject([ITEM]);
});

test('once it is closed, the one file holds the jobs', () => {
  copyFileSync(storedAs('original.db'), join(folder, 'copy.db'));
  expect(new JobStore(openDatabase(join(folder, 'copy.db'))).job('one').total).toBe(1);
});

test('it may be a link to a file elsewhere', async () => {
  symlinkSync(storedAs('real.db'), join(folder, 'link.db'));
  const store = new JobStore(openDatabase(join(folder, 'link.db')));
  await store.settle([DONE]);
  expect(store.job('one').done).toBe(1);
});

test('a later release migrates it with its jobs, or leaves it as it was', () => {
  const path = storedAs('old.db');
  const step = 'ALTER TABLE jobs ADD COLUMN note TEXT';
  expect(() => openDatabase(path, [...MIGRATIONS, step, 'not SQL'])).toThrow('cannot be used');
  const store = new JobStore(openDatabase(path, [...MIGRATIONS, step]));
  expect(store.unfinished()).toMatchObject([{ id: 'one', phase: 'active', total: 1 }]);
  store.close();
  expectRefused(path, 'newer-format');
});

test('a damaged one is refused, and not changed', () => {
  const whole = readFileSync(storedAs('whole.db'));
  const spoilt = { text: 'no database', holed: Buffer.from(whole).fill(0xa5, 8192, 16_384) };
  for (const [name, content] of Object.entries(spoilt)) {
    writeFileSync(join(folder, name), content);
    expectRefused(join(folder, name), 'database-damaged');
  }
});

test("another program's is refused", () => {
  const other = new Database(join(folder, 'other.db'));
  other.execute('CREATE TABLE recipes (name TEXT)');
  other.close();
  expectRefused(other.path, 'database-damaged');
});

test('while it is full, outcomes wait and the fault is shown', async () => {
  const database = openDatabase(storedAs('full.db'));
  const store = new JobStore(database);
  const ledger = new Ledger(store, pino({ enabled: false }), () => {});
  database.all('PRAGMA max_page_count = 1');
  const figures = { long: 'x'.repeat(100_000) };
  const recorded = ledger.record({ ...DONE, figures, folders: [] });
  await vi.waitUntil(() => ledger.fault, 30_000);
  expect([ledger.fault.code, store.job('one').done]).toEqual(['disk-full', 0]);

  database.all('PRAGMA max_page_count = 10000');
  await recorded;
  expect([ledger.fault, store.figures('one', 0, 1)]).toEqual([undefined, [figures]]);
});
