import { createImage, type Frames, type Image, type Target, times } from '@stripline/core/sdk';
import { framesFor } from '../../sequences/shape.ts';
import { writeImage } from '../codecs.ts';
import { checkWritable } from '../faults.ts';

const [COLUMNS, TILES] = [4, 12];
const MOST_TILE_WIDTH = 640;
const GAP = 4;

/** Averages squares of pixels, until the frame fits a tile. */
function shrink(frame: Image): Image {
  const factor = Math.min(Math.ceil(frame.width / MOST_TILE_WIDTH), frame.height);
  if (factor === 1) return frame;
  const { channels } = frame;
  const [width, height] = [Math.floor(frame.width / factor), Math.floor(frame.height / factor)];
  const sums = new Float64Array(width * height * channels);
  for (let y = 0; y < height * factor; y++) {
    for (let x = 0; x < width * factor; x++) {
      const from = (y * frame.width + x) * channels;
      const to = (Math.floor(y / factor) * width + Math.floor(x / factor)) * channels;
      for (let channel = 0; channel < channels; channel++) {
        sums[to + channel] += frame.data[from + channel];
      }
    }
  }
  return {
    ...frame,
    width,
    height,
    data: Uint8Array.from(sums, (sum) => Math.round(sum / factor ** 2)),
  };
}

/** Frames spread evenly over a clip of unknown length: when too many are held, every other goes. */
async function sample(frames: AsyncIterable<Image>, target: Target): Promise<Image[]> {
  let kept: Image[] = [];
  let [stride, index] = [1, 0];
  for await (const frame of frames) {
    checkWritable(frame, target, ['u8']);
    if (index++ % stride > 0) continue;
    kept.push(shrink(frame));
    if (kept.length < 4 * TILES) continue;
    kept = kept.filter((_, place) => place % 2 === 0);
    stride *= 2;
  }
  if (kept.length <= TILES) return kept;
  return times(TILES, (tile) => kept[Math.round((tile * (kept.length - 1)) / (TILES - 1))]);
}

function arrange(tiles: readonly Image[]): Image {
  const [{ width, height, channels }] = tiles;
  const [columns, rows] = [Math.min(COLUMNS, tiles.length), Math.ceil(tiles.length / COLUMNS)];
  const size = { width: columns * (width + GAP) - GAP, height: rows * (height + GAP) - GAP };
  const sheet = createImage({ ...size, channels, type: 'u8' });
  tiles.forEach(({ data }, index) => {
    const [left, top] = [
      (index % COLUMNS) * (width + GAP),
      Math.floor(index / COLUMNS) * (height + GAP),
    ];
    for (let y = 0; y < height; y++) {
      const row = data.subarray(y * width * channels, (y + 1) * width * channels);
      sheet.data.set(row, ((top + y) * sheet.width + left) * channels);
    }
  });
  return sheet;
}

export async function writeContactSheet(frames: Frames, target: Target): Promise<void> {
  const sheet = arrange(await sample(framesFor(target, frames), target));
  await writeImage(sheet, target);
}
