import { Random, TestBench } from '@stripline/authoring';
import { afterAll, expect, test } from 'vitest';
import morphology from './index.ts';

const bench = await TestBench.open(morphology);
afterAll(() => bench.close());

test('an even element reaches further left than right, and skips what is outside', async () => {
  const row = { width: 4, height: 1, channels: 1, type: 'u8', data: Uint8Array.of(5, 9, 1, 7) };
  const { output } = await bench.run({ op: 'erode', inputs: [row], params: { se: 'rect:2x3' } });
  expect([...output.data]).toEqual([5, 5, 1, 1]);
});

test.each(['rect:3x3', 'rect:4x6', 'rect:41x17', 'rect:301x1'])(
  '%s is the same on every back end',
  async (se) => {
    const random = new Random(2);
    for (const [op, type] of [
      ['erode', 'u8'],
      ['dilate', 'u16'],
    ]) {
      const inputs = [random.image({ width: 90, height: 20, type })];
      await expect(bench.compare({ op, inputs, params: { se } })).resolves.toBeDefined();
    }
  },
);
