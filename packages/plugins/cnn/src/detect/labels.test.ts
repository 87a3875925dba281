import { expect, test } from 'vitest';
import { labelsOf } from './labels.ts';

const design = { name: 'a.cfg', heads: [{ classes: 2 }] };

test.each([
  'car\nfire hydrant',
  'car\r\rfire hydrant \r',
  'car\r\nfire hydrant\r\n\u001a',
  'car\u200b\nfire hydrant\n\u200b\n',
])('%j holds two labels', (text) => {
  expect(labelsOf(design, { name: 'a.names', text })).toEqual(['car', 'fire hydrant']);
});

test('without a file, classes go by their numbers', () => {
  expect(labelsOf(design, undefined)).toEqual(['0', '1']);
});
