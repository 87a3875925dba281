// A picture as a network's input: stretched bilinearly in integers, a plane after a plane.

import { type Image, times } from '@stripline/core/sdk';
import { toGrey } from '@stripline/plugin-images';
import { type Shape, volumeOf } from '../network/topology.ts';

interface Taps {
  readonly before: Int32Array;
  readonly after: Int32Array;
  /** Of the one after, in 256ths. */
  readonly weight: Int32Array;
}

function tapsOf(length: number, samples: number, pitch: number): Taps {
  const positions = Int32Array.from(
    times(samples, (index) => {
      const position = Math.floor(((2 * index + 1) * 128 * length) / samples) - 128;
      return Math.min(Math.max(position, 0), 256 * (length - 1));
    }),
  );
  return {
    before: positions.map((position) => (position >> 8) * pitch),
    after: positions.map((position) => Math.min((position >> 8) + 1, length - 1) * pitch),
    weight: positions.map((position) => position & 0xff),
  };
}

/** The rows at `top` and `bottom` of one channel, blended across and then down. */
function blendRow(
  row: Uint8Array,
  data: Uint8Array,
  { before, after, weight }: Taps,
  [top, bottom, down]: readonly number[],
): void {
  for (let x = 0; x < row.length; x++) {
    const left = before[x];
    const right = after[x];
    const across = weight[x];
    const upper = data[top + left] * (256 - across) + data[top + right] * across;
    const lower = data[bottom + left] * (256 - across) + data[bottom + right] * across;
    row[x] = (upper * (256 - down) + lower * down + 0x8000) >> 16;
  }
}

/** `levels` gives the network's value for each of the 256 levels, and the type of the result. */
export function stretch<Data extends Int16Array | Float32Array>(
  given: Image,
  shape: Shape,
  levels: Data,
): Data {
  const { width, height, channels, data } = given.channels > shape.channels ? toGrey(given) : given;
  const columns = tapsOf(width, shape.width, channels);
  const { before, after, weight } = tapsOf(height, shape.height, width * channels);
  const planes = new (levels instanceof Int16Array ? Int16Array : Float32Array)(volumeOf(shape));
  const row = new Uint8Array(shape.width);
  for (let line = 0, at = 0; line < shape.channels * shape.height; line++) {
    const [channel, y] = [Math.floor(line / shape.height) % channels, line % shape.height];
    blendRow(row, data as Uint8Array, columns, [
      before[y] + channel,
      after[y] + channel,
      weight[y],
    ]);
    for (let x = 0; x < row.length; x++) planes[at++] = levels[row[x]];
  }
  return planes as Data;
}
