import { Random, TestBench } from '@stripline/authoring';
import { definePipeline, times } from '@stripline/core/sdk';
import filters from '@stripline/plugin-filters';
import { afterAll, describe, expect, test } from 'vitest';
import morphology from '../../index.ts';

const random = new Random(41);
const withoutPipeline = { name: 'overlay', apiVersion: 1 };
const alone = await TestBench.open(filters, morphology, withoutPipeline);
const together = await TestBench.open(filters, morphology);
afterAll(() => Promise.all([alone.close(), together.close()]));

/** All that lies within random bounds on x, y, x + y and x - y, anywhere on its grid. */
function convexMask(side) {
  const bounds = times(4, (axis) => {
    const span = axis < 2 ? side : 2 * side;
    return [random.integer(0, span / 3), random.integer(Math.ceil((2 * span) / 3), span)];
  });
  const holds = (...values) =>
    values.every((value, axis) => value >= bounds[axis][0] && value <= bounds[axis][1]);
  return times(side, (y) => times(side, (x) => Number(holds(x, y, x + y, x - y + side))));
}

const extreme = (method, mask) =>
  definePipeline({
    name: 'trial',
    summary: 'A trial',
    inputs: ['image'],
    build: ({ image }) => image[method](mask).saturate(image.type),
  });

describe.each(['sim:icebreaker', 'sim:ulx3s-25f'])('alone on %s', (board) => {
  test('random 8-convex elements are exact', async () => {
    for (let round = 0; round < 60; round++) {
      const size = { width: random.pick([1, 2, 9, 31]), height: random.pick([1, 3, 22]) };
      const trial = {
        op: extreme(
          random.pick(['maskMin', 'maskMax']),
          convexMask(random.pick([3, 6, 9, 15, 27])),
        ),
        inputs: [random.image({ ...size, type: random.pick(['u8', 'u16']) })],
        options: { board, stripRows: random.pick([undefined, 1, 4]) },
      };
      await expect(alone.compare(trial, ['board']), `round ${round}`).resolves.toBeDefined();
    }
  });

  test.each([
    ['dilate', 'rect:1023x1', { width: 1500, height: 3, type: 'u16' }],
    ['erode', 'rect:3x301', { width: 5, height: 400, type: 'u16' }],
    ['open', 'line:41:45', { width: 70, height: 50 }],
    ['close', 'line:40:135', { width: 50, height: 70, channels: 3 }],
    ['dilate', 'diamond:1', { width: 1100, height: 5 }],
  ])('%s by %s is exact', async (op, se, shape) => {
    const trial = { op, params: { se }, inputs: [random.image(shape)], options: { board } };
    await expect(alone.compare(trial, ['board'])).resolves.toBeDefined();
  });
});

test('on an ECP5, a line of 1,023 is one pass at a pixel per clock, and a 7x7 square one scan', async () => {
  const cyclesOf = async (se, size) => {
    const trial = {
      op: 'dilate',
      params: { se },
      inputs: [random.image(size)],
      options: { board: 'sim:ulx3s-25f' },
    };
    return (await alone.run(trial, 'board')).report.backends.board.cycles;
  };
  expect(await cyclesOf('rect:1023x1', { width: 4000, height: 4 })).toBeLessThan(1.1 * 4 * 5022);
  expect(await cyclesOf('rect:7x7', { width: 120, height: 100 })).toBeLessThan(1.1 * 126 * 106);
});

test.each([
  ['tophat', 'octagon:12', 'the pipeline and morphology engines'],
  ['dilate', 'rect:21x21', 'the morphology engine'],
  ['dilate', 'rect:3x3', 'the pipeline engine'],
  ['dilate', 'disk:6', 'the pipeline engine'],
])('%s by %s runs on %s', async (op, se, engines) => {
  const trial = {
    op,
    params: { se },
    inputs: [random.image({ width: 90, height: 70 })],
    options: { verify: true },
  };
  expect((await together.run(trial, 'board')).report.placement[0].reason).toContain(engines);
});
