import { describe, expect, test } from 'vitest';
import { decode, png } from '../../images.fixture.ts';

describe('alpha', () => {
  const greyAlpha = png({ width: 3, colourType: 4, rows: [[10, 255, 200, 128, 30, 0]] });

  test('is dropped, with a warning only if it matters', async () => {
    expect(await decode(greyAlpha)).toMatchObject({
      samples: [10, 200, 30],
      warnings: [expect.stringContaining('not opaque')],
    });
    const opaque = png({ width: 1, colourType: 6, rows: [[1, 2, 3, 255]] });
    expect(await decode(opaque)).toMatchObject({ samples: [1, 2, 3], warnings: [] });
  });

  test('may be a mask, or be flattened', async () => {
    expect((await decode(greyAlpha, { transparency: 'mask' })).samples).toEqual([255, 255, 0]);
    const flat = await decode(greyAlpha, { transparency: 'flatten', matte: 100 });
    expect(flat.samples).toEqual([10, 150, 100]);
    await expect(decode(greyAlpha, { transparency: 'flatten', matte: 256 })).rejects.toThrow(
      '--matte',
    );
  });

  test('may be a 16-bit colour key', async () => {
    const keyed = png({
      width: 2,
      bits: 16,
      colourType: 0,
      rows: [[1, 2, 1, 3]],
      chunks: { tRNS: [1, 2] },
    });
    expect((await decode(keyed, { transparency: 'flatten', matte: 7 })).samples).toEqual([7, 259]);
  });
});

describe('a palette', () => {
  const indexed = (chunks) =>
    png({ width: 3, bits: 2, colourType: 3, rows: [[0b10_00_01_00]], chunks });
  const PLTE = [1, 2, 3, 4, 5, 6, 7, 8, 9];

  test('is expanded, unless the indices are asked for', async () => {
    expect((await decode(indexed({ PLTE }))).samples).toEqual([7, 8, 9, 1, 2, 3, 4, 5, 6]);
    expect((await decode(indexed({ PLTE }), { paletteIndices: true })).samples).toEqual([2, 0, 1]);
  });

  test('of greys gives one channel', async () => {
    expect((await decode(indexed({ PLTE: [1, 1, 1, 4, 4, 4, 7, 7, 7] }))).samples).toEqual([
      7, 1, 4,
    ]);
  });

  test('may have alpha', async () => {
    const mask = await decode(indexed({ PLTE, tRNS: [0] }), { transparency: 'mask' });
    expect(mask.samples).toEqual([255, 0, 255]);
  });

  test('must cover every index', async () => {
    await expect(decode(indexed({ PLTE: PLTE.slice(3) }))).rejects.toThrow('no entry 2');
  });
});

test('missing rows and changed bytes are damage', async () => {
  const short = png({ width: 2, height: 3, colourType: 0, rows: [[1, 2]] });
  await expect(decode(short)).rejects.toMatchObject({ code: 'file-damaged' });
  const changed = png({ width: 2, colourType: 0, rows: [[1, 2]] });
  changed[44] ^= 1;
  await expect(decode(changed)).rejects.toThrow('checksum');
});
