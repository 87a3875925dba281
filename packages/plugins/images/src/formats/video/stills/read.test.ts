import { framesKind } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { bench, folder, save, tiff } from '../../../images.fixture.ts';

const dot = (level) => `P2 1 1 255 ${level}\n`;

async function readFrames(name, formatOptions = {}) {
  const job = bench.job({ folder, formatOptions });
  const levels = [];
  for await (const { data } of await job.storage.read(name, framesKind)) levels.push(data[0]);
  return { levels, warnings: job.report.warnings };
}

test('a folder is read in number order, with word of gaps and skipped files', async () => {
  for (const level of [10, 2, 1]) save(`clip/frame${level}.pgm`, dot(level));
  save('clip/frame11', dot(11));
  save('clip/.frame3.pgm', dot(3));
  save('clip/notes.txt', 'Taken at noon');
  expect(await readFrames('clip')).toEqual({
    levels: [1, 2, 10, 11],
    warnings: [
      'Skipped 2 hidden or non-image entries in clip.',
      'The numbering in clip has a gap between frame2.pgm and frame10.pgm.',
    ],
  });
  expect((await readFrames('clip', { invertInput: true })).warnings).toHaveLength(3);
});

test.each([
  ['', '2.pgm is empty'],
  ['no picture', '2.pgm is not in a known image format'],
  ['P2 2 1 255 0 0\n', '2.pgm is 2x1 u8, and the frames before it are 1x1 u8'],
  ['P2 1 1 256 0\n', '2.pgm is 1x1 u16, and the frames before it are 1x1 u8'],
])('a frame of %j stops the run', async (content, message) => {
  save('broken/1.pgm', dot(1));
  save('broken/2.pgm', content);
  await expect(readFrames('broken')).rejects.toThrow(message);
});

test('a folder with no images is refused', async () => {
  save('bare/notes.txt', 'Nothing yet');
  await expect(readFrames('bare')).rejects.toThrow('holds no images');
});

test('three TIFF pages are three frames', async () => {
  const pages = [4, 5, 6].map((level) => ({ width: 1, height: 1, pieces: [[level]] }));
  expect((await readFrames(save('stack.tif', tiff(pages)))).levels).toEqual([4, 5, 6]);
  const grown = tiff([...pages, { width: 2, height: 1, pieces: [[1, 2]] }]);
  await expect(readFrames(save('stack.tif', grown))).rejects.toThrow('Page 4 of stack.tif is 2x1');
});
