import { expect, test } from 'vitest';
import { parseElement } from './shapes.ts';

const picture = (text) => parseElement(text).map((row) => row.map((entry) => '.#'[entry]).join(''));

test.each([
  ['disk:3', 29],
  ['diamond:3', 25],
  ['octagon:3', 37],
  ['disk:0', 1],
  ['ellipse:9x1', 1],
  ['rect:4x6', 24],
  ['line:14:120', 14],
])('%s has %i members', (text, count) => {
  expect(parseElement(text).flat().filter(Boolean)).toHaveLength(count);
});

test.each([
  ['cross:4x3', ['..#.', '####', '..#.']],
  ['ellipse:5x5', ['..#..', '#####', '#####', '#####', '..#..']],
  ['line:3:45', ['..#', '.#.', '#..']],
  ['line:3:-45', ['#..', '.#.', '..#']],
  ['line:4:90', ['#', '#', '#', '#']],
  ['line:5:20', ['....#', '.###.', '#....']],
  ['line:4:290', ['#..', '.#.', '.#.', '.#.']],
])('%s is drawn about its origin', (text, rows) => {
  expect(picture(text)).toEqual(rows);
});

test.each(['blob:3', 'rect:3', 'disk:3x3', 'line:5', 'disk:-1', ''])('"%s" is no shape', (text) => {
  expect(() => parseElement(text)).toThrow(/must be one of rect:WxH/);
});

test.each(['rect:0x3', 'rect:3x1024', 'disk:512', 'line:0:10'])('%s is out of range', (text) => {
  expect(() => parseElement(text)).toThrow(/1 to 1023 pixels across/);
});
