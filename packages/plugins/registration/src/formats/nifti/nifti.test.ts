import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Random } from '@stripline/authoring';
import { expect, test } from 'vitest';
import { volumeKind as kind, VOXEL_TYPES } from '../../kinds/volume.ts';
import { bench, folder, painted, texture } from '../../registration.fixture.ts';
import { decodeHeader, encodeHeader } from './header.ts';

const { storage } = bench.job({ folder });
const DETAILS = {
  components: 1,
  intent: 1002,
  intentName: 'lobes',
  scale: { slope: 0.5, intercept: -3 },
  geometry: {
    spacing: [1.5, 2, 2.5],
    units: 10,
    qform: { code: 1, quaternion: [0.5, 0.25, -0.5], origin: [1, -2, 3], handedness: -1 },
    sform: { code: 4, matrix: [0, 2, 0, -9, 1.5, 0, 0, 7, 0, 0, 2.5, 11] },
  },
};
const random = new Random(2);

const VOLUME = { ...painted([20, 15, 10], () => random.integer(-999, 999), 's16'), ...DETAILS };
await storage.write([{ name: 'sound.nii', kind, value: VOLUME }]);
const SOUND = readFileSync(join(folder, 'sound.nii'));
const SAMPLES = SOUND.subarray(352);

function edited(changes, rest = SAMPLES, isLittleEndian = true) {
  return Buffer.concat([
    encodeHeader({ ...decodeHeader(SOUND, true), ...changes }, isLittleEndian),
    rest,
  ]);
}

function read(bytes, name = 'given.nii') {
  writeFileSync(join(folder, name), bytes);
  return storage.read(name, kind);
}

test.each(Object.keys(VOXEL_TYPES))('%s comes back with its geometry', async (type) => {
  for (const [name, size] of [
    ['a.nii', [5, 4, 3]],
    ['a.nii.gz', [7, 2]],
  ]) {
    const value = { ...painted(size, texture, type), ...DETAILS };
    await storage.write([{ name, kind, value }]);
    expect(await storage.read(name, kind)).toEqual(value);
  }
});

test('fields lie where the standard puts them', () => {
  const shorts = [40, 42, 44, 46, 68, 70, 72, 252, 254].map((at) => SOUND.readInt16LE(at));
  const floats = [76, 80, 108, 112, 116, 260, 276, 292].map((at) => SOUND.readFloatLE(at));
  expect(shorts).toEqual([3, 20, 15, 10, 1002, 4, 16, 1, 4]);
  expect(floats).toEqual([-1, 1.5, 352, 0.5, -3, 0.25, 3, -9]);
});

const withLongComment = (packed) =>
  Buffer.concat([
    packed.subarray(0, 10).fill(16, 3, 4),
    Buffer.alloc(5000, 'x'),
    Buffer.alloc(1),
    packed.subarray(10),
  ]);

test.each([
  ['the other byte order', edited({}, Buffer.from(SAMPLES).swap16(), false)],
  ['an extension', edited({ dataOffset: [400] }, Buffer.concat([Buffer.alloc(48, 1), SAMPLES]))],
  ['one moment of a series', edited({ dim: [4, 20, 15, 10, 1, 0, 0, 0] })],
  ['no data offset', edited({ dataOffset: [0] })],
  [
    'two gzip members',
    Buffer.concat([SOUND.subarray(0, 100), SOUND.subarray(100)].map((part) => gzipSync(part))),
  ],
  ['a long gzip comment', withLongComment(gzipSync(SOUND))],
])('a file with %s reads the same', async (_, bytes) => {
  expect(await read(bytes, 'given.nii.gz')).toEqual(VOLUME);
});

test.each([0, Number.NaN])('a slope of %d is no scale', async (slope) => {
  expect((await read(edited({ scale: [slope, 5] }))).scale).toBeUndefined();
});

const packed = gzipSync(SOUND);

test.each([
  ['is cut short', SOUND.subarray(0, -1)],
  ['is cut short', SOUND.subarray(0, 200)],
  ['is cut short', packed.subarray(0, -300)],
  ['is cut short', packed.subarray(0, 12)],
  ['is cut short', gzipSync(SOUND.subarray(0, -1))],
  ['is cut short', gzipSync(edited({ dim: [3, 600, 600, 600] }))],
  [
    'is damaged: incorrect data check',
    Buffer.from(packed).fill(0, packed.length - 8, packed.length - 4),
  ],
  ['claims 32767x32767x32767 voxels', edited({ dim: [3, 32_767, 32_767, 32_767] })],
  ['is a 4-D series of 2 volumes', edited({ dim: [4, 20, 15, 5, 2] })],
  ['is damaged: its size is 20x-1x10', edited({ dim: [3, 20, -1, 10] })],
  ['is damaged: it claims 9 dimensions', edited({ dim: [9] })],
  ['is damaged: its samples start at byte NaN', edited({ dataOffset: [Number.NaN] })],
  ['is damaged: its place', edited({ matrix: [Infinity] })],
  ['has 64-bit integer samples', edited({ datatype: [1024] })],
  ['has samples of NIfTI type 7', edited({ datatype: [7] })],
  ['has samples that are not finite', edited({ datatype: [16] }, Buffer.alloc(12_000, 255))],
  ['is not a NIfTI-1 volume in one file', Buffer.from(SOUND).fill('ni1', 344, 347)],
])('a file that %s is refused (%#)', async (cause, bytes) => {
  await expect(read(bytes, 'bad.nii.gz')).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringContaining(`bad.nii.gz ${cause}`),
  });
});
