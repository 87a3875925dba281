import { Random } from '@stripline/authoring';
import { expect, test } from 'vitest';
import { contentOf, decode, read, save, write } from './images.fixture.ts';

const random = new Random(4);

test.each(['png', 'tif', 'pnm', 'npy'])('.%s keeps every sample', async (extension) => {
  for (const shape of [
    { type: 'u8' },
    { type: 'u16' },
    { type: 'u8', channels: 3 },
    { type: 'u16', channels: 3 },
    { type: 'u8', width: 1, height: 1 },
  ]) {
    const image = random.image({ width: 13, height: 7, ...shape });
    await write(`é ${extension}.${extension}`, image);
    expect(await read(`é ${extension}.${extension}`)).toEqual(image);
  }
});

test.each(['png', 'pgm'])(
  '.%s keeps an image that is written in several bands',
  async (extension) => {
    const image = random.image({ width: 1001, height: 1100, type: 'u16' });
    await write(`large.${extension}`, image);
    const { data } = await read(`large.${extension}`);
    expect(Buffer.compare(Buffer.from(data.buffer), Buffer.from(image.data.buffer))).toBe(0);
  },
);

test.each(['png', 'tif'])('.%s has one bit a pixel only while that is true', async (extension) => {
  const name = `mask.${extension}`;
  const grey = random.image({ width: 13, height: 7 });
  const mask = { ...grey, data: grey.data.map((sample) => (sample & 1) * 255), bilevel: true };
  await write(name, mask);
  expect(await read(name)).toEqual(mask);
  await write(name, { ...grey, bilevel: true });
  expect(await read(name)).toEqual(grey);
});

test('a signed image needs .npy', async () => {
  const image = random.image({ width: 3, height: 2, channels: 2, type: 's32' });
  await expect(write('b.png', image)).rejects.toMatchObject({
    hint: expect.stringContaining('.npy'),
  });
  await write('b.npy', image);
  expect(await read('b.npy')).toEqual(image);
});

test.each(['png', 'jpg', 'tif', 'pgm', 'npy'])(
  '.%s is refused when cut short or too large',
  async (extension) => {
    const name = `d.${extension}`;
    await write(name, random.image({ width: 200, height: 100 }));
    await expect(read(name, { maxPixels: 19_999 })).rejects.toMatchObject({
      message: expect.stringMatching(/200x100.*19999/),
      hint: expect.stringContaining('--max-pixels'),
    });
    const whole = contentOf(name);
    for (const length of [9, 40, whole.length >> 1, whole.length - 20]) {
      await expect(read(save(name, whole.subarray(0, length)))).rejects.toMatchObject({
        code: 'file-truncated',
        message: expect.stringContaining(name),
      });
    }
  },
);

test('a video is no image, and the error says how to run over it', async () => {
  await expect(decode('\0\0\0\x18ftypmp42')).rejects.toMatchObject({
    hint: expect.stringContaining('-o out.y4m'),
  });
});
