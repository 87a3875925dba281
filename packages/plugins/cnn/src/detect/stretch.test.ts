import { times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { stretch } from './stretch.ts';

const LEVELS = Int16Array.from(times(256, (level) => level));
const picture = (width, height, channels, data) => ({
  width,
  height,
  channels,
  type: 'u8',
  data: Uint8Array.from(data),
});

test('a stretch samples at pixel centres, and gives a plane for each channel', () => {
  const wide = stretch(picture(2, 1, 1, [0, 102]), { width: 4, height: 1, channels: 3 }, LEVELS);
  expect([...wide]).toEqual(times(3, () => [0, 26, 77, 102]).flat());
  const tall = picture(1, 2, 3, [10, 20, 30, 21, 40, 250]);
  expect([...stretch(tall, { width: 1, height: 1, channels: 3 }, LEVELS)]).toEqual([16, 30, 140]);
  expect([...stretch(tall, { width: 1, height: 2, channels: 1 }, LEVELS)]).toEqual([18, 58]);
});
