import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '@stripline/hdl';
import { chromium } from 'playwright-core';
import { hasTool } from 'stripline/testing';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { plugIn } from '../cable.fixture.ts';
import { daemonIn, sample, writeOperation, writeSamples } from '../daemon.fixture.ts';
import { scratchFolder } from '../product.fixture.ts';

const BROWSER_FLAGS = ['--disable-gpu', '--disable-background-networking', '--no-first-run'];
const SHIFT = `
  import { definePipeline, z } from 'stripline/sdk';
  export default definePipeline({
    name: 'shift', summary: 'Adds a level', inputs: ['image'],
    params: z.object({ byLevels: z.int().min(0).max(100).default(1) }),
    build: ({ image }, { byLevels }) => image.add(byLevels).saturate('u8'),
  });`;

const folder = scratchFolder();
const daemon = daemonIn(folder);

/** It runs in the page. */
function coloursIn(canvas) {
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  return new Set(new Uint32Array(data.buffer)).size;
}

describe.skipIf(!hasTool('chromium'))('the bench page', () => {
  const complaints = [];
  let [browser, page] = [];

  const choose = (op) => page.getByLabel('Operation').selectOption(op);
  const upload = (name, content) =>
    page
      .locator('input[type=file]')
      .first()
      .setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
  const expectShown = (place, text) => place.getByText(text).first().waitFor();

  beforeAll(async () => {
    writeFileSync(join(folder, 'shift.ts'), SHIFT);
    await daemon.json('plugin', 'add', 'shift.ts');
    const { page: address } = await daemon.json('daemon', 'open', '--no-browser');
    await daemon.start();
    const executablePath = findProgram('chromium');
    browser = await chromium.launch({ executablePath, args: BROWSER_FLAGS });
    page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
    page.setDefaultTimeout(90_000);
    page.on('pageerror', (error) => complaints.push(error.message));
    await page.goto(address);
  });
  afterEach(() => {
    if (complaints.length > 0) throw new Error(`The page threw: ${complaints.join('; ')}`);
  });
  afterAll(async () => {
    await browser?.close();
    await daemon.stop();
  });

  test("makes a form from a plugin's schema, and shows pixels before and after", async () => {
    await choose('shift');
    await upload('flat.pgm', `P2 4 4 255 ${'40 '.repeat(16)}`);
    await page.getByLabel('by-levels slider').fill('25');
    await expectShown(page, '--by-levels 25');
    await page.getByLabel('Zoom in').click();
    await page.getByLabel('After').locator('canvas').hover();
    await expectShown(page.getByLabel('Before'), ') = 40');
    await expectShown(page.getByLabel('After'), ') = 65');
    expect(await page.getByLabel('Placement').textContent()).toContain('cpu');
    expect(page.url()).not.toContain(daemon.token);
  });

  test('says what is wrong with a parameter', async () => {
    await page.getByLabel('by-levels', { exact: true }).fill('500');
    await expectShown(page.getByRole('alert'), '--by-levels');
  });

  test('draws a layout', async () => {
    await choose('layout-convert');
    await upload('box.cif', 'L CMF; B 400 200 0 0; E');
    await expectShown(page.getByLabel('After'), 'SVG');
    const colours = await page.getByLabel('After').locator('canvas').evaluate(coloursIn);
    expect(colours).toBeGreaterThan(2);
  });

  test('cancels and retries a job, and keeps names as text', async () => {
    const name = '<img src=x onerror=boom()>.pgm';
    writeSamples(join(folder, 'in'), 1);
    writeFileSync(join(folder, 'in', name), 'P5 broken');
    const body = `while (!require('node:fs').existsSync('go')) await pause(20)`;
    const id = await daemon.submit(writeOperation(folder, 'held', body), 'in', 'out');
    const card = page.getByLabel(`Job ${id}`);
    await card.getByText('1 failed').click();
    await expectShown(card, name);
    expect(await card.locator('img').count()).toBe(0);

    await card.getByRole('button', { name: 'Cancel' }).click();
    await expectShown(card, 'cancelled');
    writeFileSync(join(folder, 'go'), '');
    writeFileSync(join(folder, 'in', name), sample(1));
    await card.getByRole('button', { name: 'Retry' }).click();
    await expectShown(card, '2 of 2');
    expect(readFileSync(join(folder, 'out', name))).toEqual(sample(1));
  });

  test.skipIf(!hasTool('socat'))('follows the link of a board that an op runs on', async () => {
    const cable = await plugIn(folder);
    try {
      await daemon.json('board', 'add', 'left', '--port', cable.path);
      await expectShown(page.getByLabel('Boards'), 'left');
      await choose('box');
      await upload('noise.pgm', sample(2));
      await expectShown(page.getByLabel('Placement'), /^board$/);
      await expectShown(page.getByLabel('Boards'), /Mbaud, 0 line errors/);
    } finally {
      cable.pull();
    }
  });
});
