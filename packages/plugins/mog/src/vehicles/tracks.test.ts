import { times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { Tracks } from './tracks.ts';

const box = (x, y) => ({ x, y, width: 10, height: 10, confidence: 1 });

/** Each frame is a list of corners. Gives frame, id, x and y of each row. */
function follow(frames, rules = {}) {
  const line = [
    { x: 0, y: 50 },
    { x: 40, y: 50 },
  ];
  const tracks = new Tracks({ line, iou: 0.2, minHits: 3, maxAge: 2, ...rules });
  const rows = frames.flatMap((corners) => tracks.advance(corners.map(([x, y]) => box(x, y))));
  return {
    rows: [...rows, ...tracks.finish()].map((row) => row.slice(0, 4).join()),
    crossings: tracks.crossings,
  };
}

test('rows are in order, from before a track was confirmed, and a blip has none', () => {
  const { rows } = follow([
    [[0, 0]],
    [
      [0, 0],
      [20, 0],
      [70, 70],
    ],
    [
      [0, 0],
      [20, 0],
    ],
    [
      [20, 0],
      [0, 0],
    ],
  ]);
  expect(rows).toEqual([
    '1,1,0,0',
    '2,1,0,0',
    '2,2,20,0',
    '3,1,0,0',
    '3,2,20,0',
    '4,1,0,0',
    '4,2,20,0',
  ]);
});

test('a hidden track coasts at its speed, for --max-age frames and no more', () => {
  const idAfter = (hidden) => {
    const frames = [
      ...times(4, (step) => [[6 * step, 0]]),
      ...times(hidden, () => []),
      [[6 * (4 + hidden), 0]],
    ];
    return follow(frames, { minHits: 1 }).rows.at(-1).split(',')[1];
  };
  expect([idAfter(2), idAfter(3)]).toEqual(['1', '2']);
});

test('a tie goes to the older track', () => {
  expect(
    follow(
      [
        [[8, 0]],
        [
          [0, 0],
          [8, 0],
        ],
        [[4, 0]],
      ],
      { minHits: 1 },
    ).rows.at(-1),
  ).toBe('3,1,4,0');
});

test('a track counts once, and only between the ends of the line', () => {
  const wobble = [43, 46, 43, 46].map((y) => [
    [0, y],
    [20, 89 - y],
    [60, y],
  ]);
  expect(follow(wobble).crossings).toEqual([
    { id: 1, frame: 2, direction: 'forward' },
    { id: 2, frame: 2, direction: 'backward' },
  ]);
});
