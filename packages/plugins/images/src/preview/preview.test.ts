import { createImage, previewKind, times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { read, writeClip } from '../images.fixture.ts';
import { Canvas, COLOURS } from './canvas.ts';

const black = (width, height) => createImage({ width, height, channels: 1, type: 'u8' });

function sketchOf({ image: { width, height, data } }) {
  return times(height, (y) =>
    times(width, (x) => (data[3 * (y * width + x)] ? '#' : '.')).join(''),
  );
}

test('a box is clipped to the frame, and does not wrap round', () => {
  const canvas = new Canvas(black(5, 4)).outline(
    { x: 2, y: -2, width: 9, height: 5 },
    COLOURS.white,
  );
  expect(sketchOf(canvas)).toEqual(['..#..', '..#..', '..###', '.....']);
});

test('a label is moved into the frame', () => {
  const rows = sketchOf(new Canvas(black(10, 14)).label('4', { x: 50, y: -9 }));
  expect([2, 6, 10].map((y) => rows[y])).toEqual(['..##..##..', '..######..', '......##..']);
});

test('a contact sheet spreads twelve frames over the whole clip', async () => {
  const frames = times(250, (level) => ({ ...black(1, 1), data: Uint8Array.of(level) }));
  await writeClip('sheet.png', frames, { kind: previewKind });
  const { width, data } = await read('sheet.png');
  const levels = times(12, (tile) => data[5 * (Math.floor(tile / 4) * width + (tile % 4))]);
  expect(
    Math.max(...levels.map((level, tile) => Math.abs(level - (249 * tile) / 11))),
  ).toBeLessThan(8);
});
