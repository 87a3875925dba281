import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { PLACES } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { overlapOf } from '@stripline/plugin-images';
import { afterAll, expect, test } from 'vitest';
import { boxFrom } from '../target/score.ts';
import { bench, painted } from '../tracking.fixture.ts';
import { track } from './track.ts';

const folder = mkdtempSync(join(tmpdir(), 'stripline-'));
afterAll(() => rmSync(folder, { recursive: true }));

const SIZE = { width: 128, height: 96 };

/** A patterned target slides and grows over a faint ground. */
const truth = times(16, (time) => [30 + 2 * time, 40 - time, 32 * 1.02 ** time, 28 * 1.02 ** time]);
const frames = truth.map(frameWith);

function frameWith([left, top, width, height]) {
  return painted(SIZE, (x, y) => {
    const [across, down] = [(x + 1.5 - left) / width, (y + 1.5 - top) / height];
    const cover = Math.max(0, Math.min(1, 8 * Math.min(across, 1 - across, down, 1 - down)));
    const pattern = Math.sin(14 * across ** 2 + 3 * down) * Math.cos(11 * down);
    return 120 + 100 * cover * pattern + 6 * (1 - cover) * Math.sin(x / 5) * Math.cos(y / 7);
  });
}

async function follow(params, { clip = frames, place = 'wasm' } = {}) {
  const job = bench.job({ ...PLACES[place], folder });
  const { output, result } = await job.run(
    track,
    [Readable.from(clip)],
    await job.prepare(track, { box: truth[0], ...params }),
  );
  const boxes = (await Readable.from(output).toArray()).flat();
  return { boxes, result, warnings: job.report.warnings };
}

function scoredAgainst(text) {
  writeFileSync(join(folder, 'truth.txt'), text);
  return follow({ truth: 'truth.txt', grid: 16 }, { clip: Array(4).fill(frames[0]) });
}

const worstOverlap = (boxes, others) =>
  Math.min(...boxes.map((box, time) => overlapOf(boxFrom(box), boxFrom(others[time]))));

test('it follows place and size', async () => {
  const { boxes, result } = await follow({});
  expect([boxes[0], result.finalBox]).toEqual([truth[0], boxes[15]]);
  // A box that kept its size would end at 0.55.
  expect(worstOverlap(boxes, truth)).toBeGreaterThan(0.8);
});

test('a 16-bit DFT finds nearly the same boxes', async () => {
  const [fixed, float] = [await follow({ grid: 16, dft: 'fixed' }), await follow({ grid: 16 })];
  expect(worstOverlap(fixed.boxes, float.boxes)).toBeGreaterThan(0.95);
  expect(fixed.result.meanConfidence).not.toBe(float.result.meanConfidence);
});

test('an odd grid of large cells, with few components, follows a target of one size', async () => {
  const steady = truth.map(([left, top]) => [left, top, 32, 28]);
  const params = { cell: 8, grid: 31, scales: 9, components: 8 };
  const { boxes } = await follow(params, { clip: steady.map(frameWith) });
  expect(worstOverlap(boxes, steady)).toBeGreaterThan(0.9);
});

test('WebAssembly gives the boxes and the confidence of the reference, to the bit', async () => {
  const [ours, theirs] = await Promise.all(
    ['wasm', 'reference'].map((place) => follow({ grid: 16 }, { clip: frames.slice(0, 3), place })),
  );
  expect([ours.boxes, ours.result.meanConfidence]).toEqual([
    theirs.boxes,
    theirs.result.meanConfidence,
  ]);
});

test('on a blank clip, a box stays where it is, within the least and the greatest size', async () => {
  const clip = times(3, () => painted(SIZE, () => 0));
  const last = async (box) => (await follow({ box, grid: 16, scales: 1 }, { clip })).boxes[2];
  expect(await last([9, 9, 1, 1])).toEqual([7, 7, 5, 5]);
  expect(await last([-99, -99, 328, 296])).toEqual([1, 1, 128, 96]);
});

test('scores count the thresholds passed, and leave out frames where the target is hidden', async () => {
  // The overlaps are 1, which passes 20 of 21 thresholds; a third, which passes 7; and none.
  const { result, warnings } = await scoredAgainst(
    '30,40,32,28\n46\t40\t32\t28\nNaN NaN NaN NaN\n90 40 32 28\n',
  );
  expect(result).toMatchObject({ successAuc: 27 / 63, precision20: 2 / 3 });
  expect(warnings).toEqual([expect.stringContaining('over 3 of them')]);
  await expect(scoredAgainst('1,2,3,4\n1,2,3\n')).rejects.toThrow(
    'Box 2 of truth.txt has 3 numbers',
  );
});

test.each([
  ['0,0,0,0\nNaN,NaN,NaN,NaN\n', 'no usable box.'],
  [`${'0,0,0,0\n'.repeat(4)}30,40,32,28\n`, 'no usable box up to frame 4'],
])('a truth that scores no frame is refused: %#', async (text, cause) => {
  await expect(scoredAgainst(text)).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringContaining(cause),
  });
});

test.each([
  [[10, 10, 0, 20], 'a width and a height above 0'],
  [[129, 10, 20, 20], 'outside the frame, which is 128x96'],
  [[1, 2, 3], 'must be x,y,w,h'],
])('the box %j is refused', async (box, message) => {
  await expect(follow({ box })).rejects.toThrow(message);
});
