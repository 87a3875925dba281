import { times } from '@stripline/core/sdk';
import { describe, expect, test } from 'vitest';
import { bench, painted, restlessClip, runOver } from '../mog.fixture.ts';

const TUNINGS = [
  {},
  { alpha: 0.6, beta: 0.99, threshold: 0.75, minVariance: 1, initVariance: 255, match: 3.99 },
  { changes: '4:alpha=0.3,match=1;9:threshold=0.2,beta=0.25' },
].flatMap((tuning) => ['wide', 'packed'].map((precision) => ({ ...tuning, precision })));

const pixel = (level) => painted({ width: 1, height: 1 }, () => level);
const verdicts = async (levels, params) =>
  (await runOver('mog', levels.map(pixel), params)).output
    .map(({ data }) => (data[0] ? '#' : '.'))
    .join('');

describe('one pixel', () => {
  test('matches within 2.5 deviations of 10 levels, and no further', async () => {
    expect([await verdicts([100, 125]), await verdicts([100, 126])]).toEqual(['..', '.#']);
  });

  test('that stays changed is background once the old level weighs under the threshold', async () => {
    // After the frame that starts it, (63/64)^n passes 0.7 at the 23rd match.
    expect(await verdicts([50, ...Array(26).fill(200)])).toBe(`.${'#'.repeat(24)}..`);
  });

  test('keeps its model when a register changes', async () => {
    expect(await verdicts([100, 100, 120, 100], { changes: [{ frame: 3, match: 1 }] })).toBe(
      '..#.',
    );
  });

  test('that flickers is background to the adaptive model alone', async () => {
    const levels = times(120, (frame) => (frame % 5 === 4 ? 180 : 60));
    expect((await verdicts(levels)).slice(-5)).toBe('....#');
    expect((await verdicts([...levels, 120], { adaptive: true })).slice(-6)).toBe('.....#');
  });
});

describe.each(bench.places)('on %s', (place) => {
  const shape = place === 'board' ? { width: 7, height: 3 } : { width: 67, height: 9 };

  // --verify compares the whole model after each batch, and not only the masks.
  test.each(TUNINGS)('the model is the reference with %j', async (params) => {
    const frames = restlessClip(1, 22, { ...shape, channels: params.changes ? 3 : 1 });
    const { result, report } = await runOver('mog', frames, params, place, { verify: true });
    expect(report.verified).toBe(true);
    expect(result.foregroundFraction).toBeGreaterThan(0.05);
  });

  test('the adaptive model and the cleaning are the reference', async () => {
    const [frames, params] = [
      restlessClip(2, 8, shape),
      { adaptive: true, history: 10, clean: true },
    ];
    expect((await runOver('mog', frames, params, place, { verify: true })).report.verified).toBe(
      true,
    );
  });
});

test.each(['wide', 'packed'])(
  "an ECP5's pipeline is the reference, and a %s pixel is sent whole",
  async (precision) => {
    const frames = restlessClip(3, 5, { width: 21, height: 11, channels: 3 });
    const options = { board: 'sim:ulx3s-25f', verify: true, stripRows: 3 };
    const { report } = await runOver('mog', frames, { precision, alpha: 0.3 }, 'board', options);
    expect(report.verified).toBe(true);
    expect(report.backends.board.payloadBytesSent / (4 * 231)).toBeCloseTo(
      precision === 'wide' ? 22 : 11,
      0,
    );
  },
);

test('a change beyond the clip is warned of', async () => {
  const { report } = await runOver('mog', [0, 0, 0].map(pixel), { changes: '3:match=1;4:match=2' });
  expect(report.warnings).toEqual(['--changes names frame 4, and the clip ends at frame 3.']);
});

test.each([
  [1023, 2],
  [4095, 4],
  [undefined, 8],
])('frames that are white at %s need a shift of %i', async (whiteLevel, shift) => {
  const frame = { ...painted({ width: 1, height: 1, type: 'u16' }, () => 0), whiteLevel };
  await expect(runOver('mog', [frame])).rejects.toMatchObject({
    hint: expect.stringContaining(`--shift ${shift} |`),
  });
});

test('threads share a frame', async () => {
  const frames = restlessClip(4, 4, { width: 301, height: 120 });
  const { report } = await runOver('mog', frames, {}, 'wasm', { threads: 2, verify: true });
  expect(report).toMatchObject({ verified: true, backends: { cpu: { threads: 2 } } });
});

test.each([
  [{ alpha: 0.001 }, '--alpha must be from 0.002'],
  [{ match: -2 }, '--match must be from 0.18'],
  [{ precision: 'packed', initVariance: 256 }, '--init-variance must be at most 255'],
  [{ changes: '5:alpha=2' }, '--changes must be from 0.002'],
  [{ changes: '5:gamma=1' }, '--changes must be like'],
  [{ changes: 'alpha=0.1' }, '--changes must be like'],
  [{ changes: '5' }, '--changes must be like'],
  [{ changes: '5:frame=9' }, '--changes must be like'],
  [{ changes: '5:alpha=0.1=0.2' }, '--changes must be like'],
  [{ adaptive: true, beta: 0.5 }, '--beta has no effect'],
  [{ history: 9 }, '--history needs --adaptive'],
])('%j is refused', async (params, message) => {
  await expect(runOver('mog', [pixel(0)], params)).rejects.toThrow(message);
});

test.each([
  [[], 'holds no frames'],
  [[{ ...pixel(0), width: 9 }], 'is no image'],
  [[pixel(0), painted({ width: 2, height: 1 }, () => 0)], 'Frame 2 is 2x1 u8'],
  [[painted({ width: 1, height: 1, type: 'u16' }, () => 0)], '8-bit grey or RGB'],
])("a caller's frames are checked before native code sees them: %#", async (frames, message) => {
  await expect(runOver('mog', frames)).rejects.toThrow(message);
});
