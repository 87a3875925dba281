import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'stripline';
import { Random } from 'stripline/testing';
import { afterAll, describe, expect, test } from 'vitest';
import { commandIn, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { call, json } = commandIn(folder);
const lab = await open({ daemon: false });
const image = new Random(2).image({ width: 40, height: 30 });
await lab.write(join(folder, 'in.png'), image);
afterAll(() => lab.close());

async function stepByStep(...steps) {
  let run = { output: image };
  for (const [op, params] of steps) run = await lab.run(op, [run.output], params);
  return run;
}

describe('a chain', () => {
  test('of pipelines is one graph, with the pixels of its steps', async () => {
    const chain = `gaussian --size 5 | convolve --kernel '1, -1' --bias=9|sobel | threshold --level 40`;
    const { output, placement } = await lab.run(chain, [image], {}, { board: 'sim' });
    const steps = [
      ['gaussian', { size: 5 }],
      ['convolve', { kernel: '1,-1', bias: 9 }],
      ['sobel'],
      ['threshold', { level: 40 }],
    ];
    expect(output).toEqual((await stepByStep(...steps)).output);
    expect(placement).toMatchObject([
      { stage: 'gaussian+convolve+sobel+threshold', backend: 'board' },
    ]);
  });

  test('may have one step', async () => {
    expect((await lab.run('box --size 5', [image])).output).toEqual(
      (await stepByStep(['box', { size: 5 }])).output,
    );
  });

  test('goes round a host stage, and keeps the last outputs and figures', async () => {
    const report = await json(
      'run',
      'median | box | harris --nms 5',
      'in.png',
      '-o',
      'out.png',
      '--preview',
      'marked.png',
    );
    expect(report.result).toEqual(
      (await stepByStep(['median'], ['box'], ['harris', { nms: 5 }])).result,
    );
    expect(report.placement[0].stage).toBe('median+box');
    expect(report.outputs).toHaveLength(2);
  });

  test.each([
    ['gaussian | | sobel', 'empty step'],
    ['gaussian --size 4 | sobel', '--size must be odd'],
    ['gaussian in.png | sobel', '"in.png" belongs after the chain'],
    ['gaussian | optical-flow', 'cannot work from the output of gaussian alone'],
    ['sobel --emit x | gaussian', 'gaussian takes u8 images'],
    ["box | convolve --kernel '1", 'unclosed'],
  ])('%s is refused', async (chain, message) => {
    await expect(lab.run(chain, [image])).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringContaining(message),
    });
  });
});

describe('explain', () => {
  test('gives stages, ranges, placement, clusters and times', async () => {
    const { passes, trials } = await json('explain', 'harris', 'in.png', '--board', 'sim');
    expect(passes.map(({ backend }) => backend)).toEqual(['board', 'board']);
    expect(passes[0].stages.find(({ name }) => name === 'gx')).toMatchObject({
      range: [-1020, 1020],
      bits: 11,
    });
    expect(passes[0].quotes.every(({ estimatedMs }) => estimatedMs > 0)).toBe(true);
    expect(passes[0].quotes[0].details[1]).toMatch(/^cluster 1: .* control words/);
    expect(trials[0].placement.at(-1)).toMatchObject({
      stage: 'harris: list corners',
      backend: 'host',
    });
  });

  test('follows a chain through its host stages', async () => {
    const { passes, trials } = await json(
      'explain',
      'pyr-down | thin | gaussian --size 5',
      'in.png',
    );
    expect(passes.map(({ stages }) => stages[0].width)).toEqual([40, 20]);
    expect(Math.max(...passes[1].stages.map(({ bits }) => bits))).toBe(17);
    expect(trials).toMatchObject([{ op: 'thin', placement: [{ backend: 'host' }] }]);
    expect(await json('explain', 'thin', 'gone.png')).toMatchObject({ status: 2 });
  });

  test('names the method for a large window', async () => {
    expect((await call('explain', 'dilate', '--se', 'rect:41x41')).stdout).toContain(
      'a running maximum',
    );
  });

  test("draws the graph, and a stage's name stays text", async () => {
    writeFileSync(
      join(folder, 'odd.ts'),
      `import { definePipeline } from 'stripline/sdk';
      export default definePipeline({ name: 'odd', summary: 'Odd', inputs: ['a'], build: ({ a }) => a.xor(1).named('<b>&').saturate('u8') });`,
    );
    expect((await call('explain', 'odd.ts', '-o', 'odd.svg')).status).toBe(0);
    expect(readFileSync(join(folder, 'odd.svg'), 'utf8')).toContain('%1 &#60;b&#62;&#38;</text>');
  });
});
