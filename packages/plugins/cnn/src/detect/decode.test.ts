import { expect, test } from 'vitest';
import { candidatesOf, suppress } from './decode.ts';

test("a cell's numbers become a box in the picture, for each class that scores", () => {
  const design = {
    topology: {
      tensors: [
        { width: 64, height: 32 },
        { width: 2, height: 1 },
      ],
      outputs: [1],
    },
    heads: [{ anchors: [{ width: 16, height: 8 }], classes: 3, scale: 2 }],
  };
  // The sigmoid of ln 3 is three quarters. The first cell has no object.
  const second = [Math.log(3), 0, Math.log(2), 0, Math.log(3), 0, -9, Math.log(3)];
  const values = second.flatMap((value) => [-9, value]);
  const found = candidatesOf(design, [{ values }], { width: 200, height: 100 }, 0.3);
  const box = { x: 150, y: 37.5, width: 100, height: 25 };
  const near = (fields) =>
    Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, expect.closeTo(value)]));
  expect(found).toEqual([
    near({ ...box, classId: 0, score: 3 / 8 }),
    near({ ...box, classId: 2, score: 9 / 16 }),
  ]);
});

test('suppression is greedy, keeps classes apart, and gives a tie to the first', () => {
  const box = (x, score, classId = 0) => ({ x, y: 0, width: 10, height: 10, score, classId });
  const boxes = [box(6, 0.7), box(3, 0.8), box(0, 0.9), box(1, 0.9), box(0, 0.75, 1)];
  expect(suppress(boxes, 0.45)).toEqual([boxes[2], boxes[4], boxes[0]]);
  expect(suppress(boxes, 1)).toHaveLength(5);
});
