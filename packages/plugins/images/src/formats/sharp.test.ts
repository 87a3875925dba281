import sharp from 'sharp';
import { expect, test } from 'vitest';
import { decode } from '../images.fixture.ts';

const background = { r: 200, g: 30, b: 60 };
const red = () => sharp({ create: { width: 16, height: 8, channels: 3, background } });
const distance = ({ samples }) =>
  Math.max(...[200, 30, 60].map((level, channel) => Math.abs(samples[channel] - level)));

test.each(['png', 'jpeg', 'tiff'])(
  'a profile in a %s is applied only on request',
  async (format) => {
    const bytes = await red().withIccProfile('p3').toFormat(format).toBuffer();
    expect(distance(await decode(bytes))).toBeGreaterThan(10);
    expect(distance(await decode(bytes, { applyIcc: true }))).toBeLessThan(5);
  },
);

test.each(['png', 'jpeg', 'tiff'])('a %s is set upright, unless that is off', async (format) => {
  const bytes = await red().withMetadata({ orientation: 6 }).toFormat(format).toBuffer();
  expect(await decode(bytes)).toMatchObject({ width: 8, height: 16 });
  expect(await decode(bytes, { autoOrient: false })).toMatchObject({ width: 16, height: 8 });
});

test('CMYK becomes RGB in a JPEG, and is refused in a TIFF', async () => {
  const image = await decode(await red().toColourspace('cmyk').jpeg().toBuffer());
  expect(image).toMatchObject({ channels: 3, warnings: [expect.stringContaining('CMYK')] });
  expect(distance(image)).toBeLessThan(30);
  const separated = await red().toColourspace('cmyk').tiff({ compression: 'lzw' }).toBuffer();
  await expect(decode(separated)).rejects.toThrow('has CMYK colour');
});
