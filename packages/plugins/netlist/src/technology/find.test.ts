import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { layoutOf, PINS, run, TRANSISTOR } from '../netlist.fixture.ts';
import { withShippedText } from './shipped.ts';

const folder = mkdtempSync(join(tmpdir(), 'stripline-tech-'));
afterAll(() => rmSync(folder, { recursive: true }));

const layout = layoutOf(TRANSISTOR, PINS);
const extract = (tech) => run('extract', [layout], { tech }, { folder });

test('a misspelt name gets the shipped ones', async () => {
  const refusal = {
    code: 'bad-parameter',
    hint: 'Did you mean sky130? Give scmos, sky130, nangate45, or a technology file.',
  };
  await expect(extract('sky13')).rejects.toMatchObject(refusal);
  const { output } = await extract('scmos');
  await expect(run('lvs', [output, output], { tech: 'sky13' })).rejects.toMatchObject(refusal);
});

test('a file needs no extension, and a missing one is reported as such', async () => {
  writeFileSync(join(folder, 'mine'), withShippedText({ name: 'scmos', text: '' }).text);
  expect((await extract('mine')).result.transistors).toBe(1);
  await expect(extract('mine.tech')).rejects.toMatchObject({ code: 'file-missing' });
});
