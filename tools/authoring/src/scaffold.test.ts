import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { createPlugin } from './scaffold.ts';

const scratch = mkdtempSync(join(tmpdir(), 'stripline-scaffold-'));
afterAll(() => rmSync(scratch, { recursive: true }));

test("a package takes the plugin's name throughout, and ships all but its tests", async () => {
  const output = join(scratch, 'sums');
  const { files } = await createPlugin('acme-sums', { template: 'engine', output });
  const read = (name) => readFileSync(join(output, name), 'utf8');
  expect(files).toContain(join('assets', 'acme-sums', 'acme_sums_engine.v'));
  expect(files.map(read).join()).not.toMatch(/my.sample|\{\{\w+\}\}/);
  expect(JSON.parse(read('package.json')).files).toEqual(['assets', 'src']);
});

test("a file in the folder's place is the user's mistake", async () => {
  const output = join(scratch, 'file');
  writeFileSync(output, '');
  await expect(createPlugin('acme', { template: 'pipeline', output })).rejects.toMatchObject({
    code: 'file-unwritable',
  });
});
