import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { defineFormat, defineKind } from '../sdk/index.ts';
import { Storage } from './storage.ts';

const kind = defineKind({ name: 'note', findFault: () => undefined });
const format = defineFormat({
  name: 'Note',
  kind,
  extensions: ['.note'],
  recognises: ({ head }) => head.toString().startsWith('note:'),
  read: async ({ path }) => readFileSync(path, 'utf8').slice(5),
  async write(text, { path }) {
    writeFileSync(path, `note:${String(text)}`);
    if (text === 'bad') throw new Error('half way');
  },
});

let folder;
let storage;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'stripline-'));
  storage = new Storage({ formats: [format], folder, options: {}, warn() {} });
});
afterEach(() => rmSync(folder, { recursive: true }));

test('a file is recognised by its content', async () => {
  writeFileSync(join(folder, 'é 1.txt'), 'note:hello');
  expect(await storage.read('é 1.txt', kind)).toBe('hello');
});

test('missing, empty and unknown files are told apart', async () => {
  writeFileSync(join(folder, 'empty'), '');
  writeFileSync(join(folder, 'other'), 'other');
  const codes = ['missing', 'empty', 'other'].map((name) =>
    storage.read(name, kind).catch(({ code }) => code),
  );
  expect(await Promise.all(codes)).toEqual(['file-missing', 'file-empty', 'unsupported-format']);
});

test('when one output fails, none is written and no file is harmed', async () => {
  await storage.write([{ name: 'a.note', kind, value: 'old' }]);
  const writes = [
    { name: 'a.note', kind, value: 'new' },
    { name: 'b.note', kind, value: 'bad' },
  ];
  await expect(storage.write(writes)).rejects.toThrow('half way');
  expect(readdirSync(folder)).toEqual(['a.note']);
  expect(await storage.read('a.note', kind)).toBe('old');
});

test('a folder in the way of one output stops them all', async () => {
  mkdirSync(join(folder, 'b.note'));
  await expect(
    storage.write(['a.note', 'b.note'].map((name) => ({ name, kind, value: 'new' }))),
  ).rejects.toThrow('it is a folder');
  expect(readdirSync(folder)).toEqual(['b.note']);
});

test('an output goes through its link, and keeps its mode', async () => {
  writeFileSync(join(folder, 'real'), 'old', { mode: 0o600 });
  symlinkSync('real', join(folder, 'a.note'));
  await storage.write([{ name: 'a.note', kind, value: 'new' }]);
  expect(await storage.read('real', kind)).toBe('new');
  expect(statSync(join(folder, 'real')).mode & 0o777).toBe(0o600);
});

test('a cancelled job writes nothing', async () => {
  const cancelled = new Storage({
    formats: [format],
    folder,
    options: {},
    signal: AbortSignal.abort(),
    warn() {},
  });
  await expect(cancelled.write([{ name: 'a.note', kind, value: 'new' }])).rejects.toThrow(
    'aborted',
  );
  expect(readdirSync(folder)).toEqual([]);
});

test('an output that cannot be written is refused before any work', async () => {
  await expect(storage.checkTarget('nowhere/a.note', kind)).rejects.toThrow(
    'folder does not exist',
  );
  await expect(storage.checkTarget('a.doc', kind)).rejects.toThrow('which note format');
});
