import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edited, edits, readClip, save, writeClip } from '../../../images.fixture.ts';

const random = new Random(1);
const HEADER = 'YUV4MPEG2 W3 H1 F30000:1001 C420jpeg\n';
const FRAME = 'FRAME\n\x10\x7e\xeb\x80\x5a\x80\xf0';

test.each(['u8', 'u16'])('grey %s frames come back as they were', async (type) => {
  const frames = times(9, () => random.image({ width: 5, height: 3, type }));
  expect(await writeClip('grey.y4m', frames, { frameRate: 12.5 })).toEqual([]);
  expect(await readClip('grey.y4m')).toMatchObject({
    frames,
    count: 9,
    rate: [12_500, 1000],
    warnings: [],
  });
});

test('colour comes back within the rounding of YUV', async () => {
  const frame = random.image({ width: 40, height: 9, channels: 3 });
  await writeClip('colour.y4m', [frame]);
  const [{ data }] = (await readClip('colour.y4m', { rgb: true })).frames;
  expect(
    Math.max(...Array.from(data, (level, at) => Math.abs(level - frame.data[at]))),
  ).toBeLessThanOrEqual(2);
});

test('Y is read as stored, past odd sizes and tags on frames', async () => {
  save('tagged.y4m', HEADER, FRAME, FRAME.replace('\n', ' Ip\n'));
  const { frames, rate, warnings } = await readClip('tagged.y4m');
  expect(frames.map(({ data }) => [...data])).toEqual([
    [16, 126, 235],
    [16, 126, 235],
  ]);
  expect([rate, warnings]).toEqual([[30_000, 1001], [expect.stringContaining('--rgb')]]);
  const [{ data }] = (await readClip('tagged.y4m', { rgb: true })).frames;
  expect([...data]).toEqual([0, 0, 0, 128, 128, 128, 255, 179, 178]);
});

test.each([
  [HEADER + FRAME + FRAME.slice(0, -1), 'cut short in frame 2'],
  [`${HEADER + FRAME}FRA`, 'cut short in frame 2'],
  [HEADER.replace('W3', 'W2') + FRAME + FRAME, 'frame 2 is not where'],
  [HEADER, 'holds no frames'],
  ['YUV4MPEG2 W3', 'is cut short'],
  ['YUV4MPEG2 W0 H1\nFRAME\n', 'no width and height'],
  ['YUV4MPEG2 W1 H1 Crgb\nFRAME\n', 'the colour space rgb'],
  ['YUV4MPEG2 W99999 H99999\nFRAME\n', 'over the limit'],
])('%j is refused', async (content, message) => {
  await expect(readClip(save('bad.y4m', content))).rejects.toThrow(message);
});

test('any damage gives frames or an input error', async () => {
  // With a damaged signature, the file would go to ffmpeg and not to this reader.
  const signature = 'YUV4MPEG2';
  const rest = Buffer.from((HEADER + FRAME + FRAME).slice(signature.length), 'latin1');
  const property = fc.asyncProperty(edits, async (changes) => {
    const verdict = await readClip(save('edited.y4m', signature, edited(rest, changes))).then(
      () => 'sound',
      (error) => error.kind,
    );
    expect(['sound', 'input']).toContain(verdict);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
