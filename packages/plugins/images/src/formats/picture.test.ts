import { imageKind } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { bench, contentOf, folder } from '../images.fixture.ts';

async function written(name, type, data, hints) {
  const job = bench.job({ folder });
  const value = { width: data.length, height: 1, channels: 1, type, data, ...hints };
  await job.storage.write([{ name, kind: imageKind, value }]);
  return { bytes: contentOf(name), warnings: job.report.warnings };
}

test.each([
  ['clipped', [-256, -1, 7], [0, 0, 7], 1],
  ['clipped', [0, 255, 7], [0, 255, 7], 0],
  ['mask', [0, 1, 1], [0, 255, 255], 0],
])('a %s picture of %j is %j', async (picture, samples, expected, warningCount) => {
  const { bytes, warnings } = await written('a.pgm', 's16', Int16Array.from(samples), { picture });
  expect([...bytes.subarray(-3)]).toEqual(expected);
  expect(warnings).toHaveLength(warningCount);
});

test.each([
  ['s16', Int16Array.of(-2, 3), { arrayType: 's8' }, '|i1', 'fe03'],
  ['s16', Int16Array.of(-2, 128), { arrayType: 's8' }, '<i2', 'feff8000'],
  ['s32', Int32Array.of(-1), { arrayType: 'u32' }, '<u4', 'ffffffff'],
  ['s16', Int16Array.of(-256), { picture: 'clipped' }, '<i2', '00ff'],
])('a .npy of %s %s with %j is %s', async (type, data, hints, descr, hex) => {
  const { bytes } = await written('a.npy', type, data, hints);
  expect(bytes.toString('latin1', 0, 128)).toContain(descr);
  expect(bytes.toString('hex', 128)).toBe(hex);
});
