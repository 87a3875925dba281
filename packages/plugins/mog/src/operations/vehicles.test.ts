import { times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { painted, runOver } from '../mog.fixture.ts';

const road = times(16, (frame) =>
  painted({ width: 40, height: 40 }, (x, y) =>
    frame > 0 && x >= 10 && x < 20 && Math.abs(y - 2 * frame - 3) < 5 ? 220 : 40,
  ),
);

test('a car is boxed from 1, and counted at the middle', async () => {
  const { output, result } = await runOver('vehicles', road, {}, 'wasm');
  expect(output[4]).toEqual([6, 1, 11, 10, 10, 9, 1, -1, -1, -1]);
  expect(result).toMatchObject({
    tracks: 1,
    count: 1,
    forward: 1,
    crossings: [{ id: 1, frame: 10 }],
  });
});

test.each([
  [[1, 90, 40, 90], 'outside the frame'],
  [[5, 5, 5, 5], 'two different points'],
  [[1, 2, 3], 'x1,y1,x2,y2'],
])('the line %j is refused', async (line, message) => {
  await expect(runOver('vehicles', road, { line })).rejects.toThrow(message);
});
