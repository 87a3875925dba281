import { deflateSync } from 'node:zlib';
import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentOf, decode, edited, edits, tiff, verdictOn, write } from '../../images.fixture.ts';

const row = (width, bytes, fields = {}) => ({ width, height: 1, pieces: [bytes], ...fields });
const samplesOf = async (pages, options) => (await decode(tiff(pages), options)).samples;

test.each([
  [1, [0b0100_0000], [255, 0]],
  [2, [0b0001_0000], [255, 170]],
  [4, [0x01], [255, 238]],
  [8, [0, 1], [255, 254]],
  [12, [0, 0, 1], [4095, 4094]],
  [16, [0, 0, 1, 0], [65535, 65534]],
])('min-is-white is inverted at %d bits', async (bitsPerSample, bytes, expected) => {
  expect(await samplesOf(row(2, bytes, { bitsPerSample, photometric: 0 }))).toEqual(expected);
});

test.each([false, true])('either byte order is read, with BigTIFF %s', async (isBig) => {
  const page = row(2, [1, 2, 3, 4], { bitsPerSample: 16, 65000: [1, 2, 3] });
  expect((await decode(tiff(page, { isBig }))).samples).toEqual([0x201, 0x403]);
  expect((await decode(tiff(page, { isBig, isBigEndian: true }))).samples).toEqual([0x102, 0x304]);
});

test('packed rows start on a byte, and keep their values', async () => {
  const pieces = [[0x12, 0x34, 0x56, 0x78, 0x90, 0xab, 0xcd, 0xef, 0xff, 0xf0]];
  expect(await decode(tiff({ width: 3, height: 2, bitsPerSample: 12, pieces }))).toMatchObject({
    whiteLevel: 4095,
    samples: [0x123, 0x456, 0x789, 0xabc, 0xdef, 0xfff],
  });
});

test('signed samples keep their sign', async () => {
  const page = row(2, [0xff, 0xff, 5, 0], { bitsPerSample: 16, sampleFormat: 2 });
  expect(await decode(tiff(page))).toMatchObject({ type: 's16', samples: [-1, 5] });
});

test('separate planes of Deflate tiles are interleaved, without their padding', async () => {
  const pieces = times(6, (tile) => deflateSync(Buffer.alloc(256, tile)));
  const colour = { samplesPerPixel: 3, photometric: 2, planarConfiguration: 2 };
  const page = { width: 17, height: 1, tileWidth: 16, tileHeight: 16, compression: 8, pieces };
  const expected = [...times(16, () => [0, 2, 4]).flat(), 1, 3, 5];
  expect(await samplesOf({ ...page, ...colour })).toEqual(expected);
});

test('PackBits strips are read', async () => {
  const pieces = [
    [0xff, 7],
    [1, 8, 9],
  ];
  const page = { width: 2, height: 2, rowsPerStrip: 1, compression: 32773, pieces };
  expect(await samplesOf(page)).toEqual([7, 7, 8, 9]);
});

test('a palette keeps its depth, or gives its indices', async () => {
  const indexed = (colourMap) => row(2, [0x80], { bitsPerSample: 1, photometric: 3, colourMap });
  const narrow = indexed([1, 4, 2, 5, 3, 6].map((level) => 257 * level));
  expect(await samplesOf(narrow)).toEqual([4, 5, 6, 1, 2, 3]);
  expect(await samplesOf(narrow, { paletteIndices: true })).toEqual([1, 0]);
  expect(await samplesOf(indexed([1, 4, 2, 5, 3, 600]))).toEqual([4, 5, 600, 1, 2, 3]);
});

test('premultiplied alpha is not multiplied twice', async () => {
  const page = row(1, [50, 128], { samplesPerPixel: 2, extraSamples: 1 });
  expect(await samplesOf(page, { transparency: 'flatten', matte: 100 })).toEqual([100]);
});

test.each([
  [2, [3, 2, 1, 6, 5, 4]],
  [3, [6, 5, 4, 3, 2, 1]],
  [4, [4, 5, 6, 1, 2, 3]],
  [5, [1, 4, 2, 5, 3, 6]],
  [6, [4, 1, 5, 2, 6, 3]],
  [7, [6, 3, 5, 2, 4, 1]],
  [8, [3, 6, 2, 5, 1, 4]],
])('orientation %d', async (orientation, expected) => {
  const page = { width: 3, height: 2, orientation, pieces: [[1, 2, 3, 4, 5, 6]] };
  expect(await samplesOf(page)).toEqual(expected);
});

test('one of several pages must be chosen, and a thumbnail is not a page', async () => {
  const pages = [row(1, [1]), row(1, [9], { subfileType: 1 }), row(1, [2])];
  await expect(samplesOf(pages)).rejects.toMatchObject({ hint: expect.stringContaining('--page') });
  expect(await samplesOf(pages, { page: 2 })).toEqual([2]);
  await expect(samplesOf(pages, { page: 3 })).rejects.toThrow('has no page 3');
});

test.each([
  { bitsPerSample: 12, compression: 7 },
  { bitsPerSample: 32, sampleFormat: 3 },
  { sampleFormat: 2 },
  { samplesPerPixel: 2 },
  { compression: 34712 },
])('%j is unsupported, not damaged', async (fields) => {
  await expect(samplesOf(row(1, [1, 2, 3, 4], fields))).rejects.toMatchObject({
    code: 'unsupported-format',
  });
});

test.each([
  ['a short strip', row(4, [1, 2])],
  ['a missing strip', row(1, [1], { height: 2, rowsPerStrip: 1 })],
  ['too little Deflate', row(4, deflateSync(Buffer.alloc(2)), { compression: 8 })],
  ['too little PackBits', row(4, [0xff, 7], { compression: 32773 })],
])('%s is damage', async (_, page) => {
  await expect(samplesOf(page)).rejects.toMatchObject({ code: 'file-damaged' });
});

test.each([false, true])('a wiped stretch is damage, with Group 4 %s', async (bilevel) => {
  const noise = new Random(2).image({ width: 64, height: 64 });
  await write('wiped.tif', {
    ...noise,
    data: noise.data.map((sample) => (sample & 1) * 255),
    bilevel,
  });
  await expect(decode(contentOf('wiped.tif').fill(0, 200, 400))).rejects.toMatchObject({
    code: 'file-damaged',
  });
});

test('an edited file gives a sound image or a coded error', async () => {
  const bytes = tiff({
    width: 2,
    height: 2,
    rowsPerStrip: 1,
    pieces: [
      [1, 2],
      [3, 4],
    ],
  });
  const property = fc.asyncProperty(edits, async (changes) => {
    expect(await verdictOn(edited(bytes, changes))).toBeOneOf(['sound', 'refused']);
  });
  await fc.assert(property, { seed: 10, numRuns: 200 });
});
