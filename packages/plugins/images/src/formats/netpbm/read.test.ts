import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentOf, decode, edited, edits, verdictOn, write } from '../../images.fixture.ts';

const FUZZ = { seed: 8, numRuns: 200 };
const gap = fc.constantFrom(' ', '\n', '\t', '\r\n', ' \v\f', '# 7 7\n', '\n#\r');

function rasterOf({ variant, width, maxval, gaps }, values) {
  if (variant <= 3) return Buffer.from(`${values.join(gaps[3])}\n`);
  if (variant > 4) {
    return Buffer.from(values.flatMap((value) => (maxval > 255 ? [value >> 8, value] : value)));
  }
  const rows = values.join('').match(new RegExp(`.{${width}}`, 'g'));
  const bytes = rows.flatMap((row) => row.match(/.{1,8}/g));
  return Buffer.from(bytes.map((bits) => Number.parseInt(bits.padEnd(8, '1'), 2)));
}

const files = fc
  .record({
    variant: fc.integer({ min: 1, max: 6 }),
    width: fc.integer({ min: 1, max: 11 }),
    height: fc.integer({ min: 1, max: 3 }),
    maxval: fc.oneof(fc.constantFrom(1, 255, 256, 65535), fc.integer({ min: 1, max: 65535 })),
    gaps: fc.array(gap, { minLength: 4, maxLength: 4 }),
    noise: fc.array(fc.nat(), { minLength: 99, maxLength: 99 }),
  })
  .map((plan) => {
    const { variant, width, height, maxval, gaps, noise } = plan;
    const [isBitmap, channels] = [variant % 3 === 1, variant % 3 === 0 ? 3 : 1];
    const count = width * height * channels;
    const values = noise.slice(0, count).map((value) => value % (isBitmap ? 2 : maxval + 1));
    const sides = `P${variant}${gaps[0]}${width}${gaps[1]}${height}`;
    const header = Buffer.from(isBitmap ? `${sides}\n` : `${sides}${gaps[2]}${maxval}\n`);
    const samples = isBitmap ? values.map((bit) => 255 * (1 - bit)) : values;
    const type = !isBitmap && maxval > 255 ? 'u16' : 'u8';
    const bytes = Buffer.concat([header, rasterOf(plan, values)]);
    return { bytes, isPlain: variant <= 3, expected: { width, height, channels, type, samples } };
  });

test('any sound file is read exactly, and again once it is written', async () => {
  const property = fc.asyncProperty(files, async ({ bytes, expected }) => {
    const image = await decode(bytes);
    expect(image).toMatchObject({ ...expected, warnings: [] });
    await write(image.bilevel ? 'again.pbm' : 'again.pnm', image);
    expect(await decode(contentOf(image.bilevel ? 'again.pbm' : 'again.pnm'))).toEqual(image);
  });
  await fc.assert(property, FUZZ);
});

test('an edited file gives a sound image or a coded error', async () => {
  const property = fc.asyncProperty(files, edits, async ({ bytes }, changes) => {
    expect(await verdictOn(edited(bytes, changes))).toBeOneOf(['sound', 'refused']);
  });
  await fc.assert(property, FUZZ);
});

test('a file that has lost a sample is refused', async () => {
  const property = fc.asyncProperty(files, fc.nat(), async ({ bytes, isPlain }, cut) => {
    const end = isPlain ? bytes.toString().search(/\d+\n$/) : bytes.length - 1;
    expect(await verdictOn(bytes.subarray(0, end - (cut % end)))).toBe('refused');
  });
  await fc.assert(property, FUZZ);
});

test('a header may be of any length, and a plain bitmap needs no spaces', async () => {
  expect((await decode(`P5 #${'x'.repeat(70_000)}\n2 1 255#\n\n `)).samples).toEqual([10, 32]);
  expect((await decode('\xef\xbb\xbfP1 3 1 010')).samples).toEqual([255, 0, 255]);
});

test.each([
  ['P5 2 1 100\n\x00\x65', 'a sample of 101 is over its maxval'],
  ['P5 1 1 256\n\x01\x01', 'a sample of 257 is over its maxval'],
  ['P2 1 1 9\n10\n', 'a sample of 10 is over its maxval'],
  ['P2 1 1 0\n0\n', 'its maxval is 0'],
  ['P2 1 1 65536\n0\n', 'its maxval is 65536'],
  ['P2 1 1 255\n1.5\n', 'past 1x1 pixels'],
  ['P5 2 1 255\r\nab', 'CR LF'],
])('%j is damaged', async (text, cause) => {
  await expect(decode(text)).rejects.toThrow(cause);
});

test('doubts about the end of a file are warnings', async () => {
  expect((await decode('P2 1 1 255 25')).warnings.join()).toContain('may be cut short');
  expect((await decode('P5 1 1 255 aP5 1 1 255 b')).warnings.join()).toContain('12 bytes after');
});

test('maxval is the white level, and changes samples only on request', async () => {
  const text = 'P2 3 1 1023 0 512 1023\n';
  const image = await decode(text);
  expect(image).toMatchObject({ whiteLevel: 1023, samples: [0, 512, 1023] });
  expect((await decode(text, { invertInput: true })).samples).toEqual([1023, 511, 0]);
  const rescaled = await decode(text, { rescaleMaxval: true });
  expect([rescaled.samples, rescaled.whiteLevel]).toEqual([[0, 32800, 65535], undefined]);
  await write('bright.pgm', { ...image, data: Uint16Array.of(0, 1, 1024) });
  expect(contentOf('bright.pgm').toString()).toContain('65535');
});
