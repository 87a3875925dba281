import { expect, test } from 'vitest';
import { Draws } from './draws.ts';
import { transposed } from './words.ts';

test.each([
  [38, 6],
  [3, 4],
  [4, 5],
])('a matrix of %i by %i is transposed', (rows, columns) => {
  const draws = new Draws(rows);
  const data = new Int16Array(rows * columns).map(() => draws.within(0x8000));
  const turned = data.map((_, at) => data[(at % rows) * columns + Math.floor(at / rows)]);
  expect(transposed({ rows, columns, data })).toEqual({
    rows: columns,
    columns: rows,
    data: turned,
  });
});
