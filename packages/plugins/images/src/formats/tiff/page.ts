// The decoder is shown one plane at a time, as a small TIFF of plain unsigned samples. So it never
// interprets them, trips on no instrument's private fields, and a long stack is never read whole.

import { createImage, damagedFile, type Image, times } from '@stripline/core/sdk';
import type { Decoded } from '../../conversions/decoded.ts';
import { fromShallowGrey, reverseLevels } from '../../conversions/levels.ts';
import { fromPalette, type Palette } from '../../conversions/palette.ts';
import type { InputFile } from '../input-file.ts';
import type { ImageOptions } from '../options.ts';
import { copyChannel } from '../samples.ts';
import { decompress } from '../sharp.ts';
import { assembleTiff, type Fields, HEADER_BYTES } from './assemble.ts';
import type { Directory, Tag } from './directory.ts';
import {
  EXTRA_SAMPLES,
  type Layout,
  PACKED_DEPTHS,
  PHOTOMETRIC,
  type Piece,
  PREDICTED_CODINGS,
  readLayout,
} from './layout.ts';

const CODING_TAGS: readonly Tag[] = [
  'width',
  'height',
  'compression',
  'fillOrder',
  'rowsPerStrip',
  'group3Options',
  'group4Options',
  'predictor',
  'tileWidth',
  'tileHeight',
  'jpegTables',
  'chromaSubsampling',
];

/** The pieces end to end. Neighbours in the file are read together. */
async function gather(file: InputFile, pieces: readonly Piece[]): Promise<Buffer> {
  const body = Buffer.allocUnsafe(pieces.reduce((sum, { length }) => sum + length, 0));
  let [start, end] = [0, 0];
  for (const [index, { offset, length }] of pieces.entries()) {
    end += length;
    if (pieces[index + 1]?.offset === offset + length) continue;
    await file.readInto(offset + length - (end - start), body.subarray(start, end));
    start = end;
  }
  return body;
}

function placesOf(page: Directory, pieces: readonly Piece[]): Fields {
  const lengths = pieces.map(({ length }) => length);
  const offsets = [HEADER_BYTES];
  lengths.slice(0, -1).forEach((length, index) => offsets.push(offsets[index] + length));
  return page.has('tileWidth')
    ? { tileOffsets: offsets, tileByteCounts: lengths }
    : { stripOffsets: offsets, stripByteCounts: lengths };
}

function fieldsOf(page: Directory, layout: Layout, { applyIcc }: ImageOptions): Fields {
  const channels = layout.channels / layout.planes.length;
  const isPredicted = PREDICTED_CODINGS.includes(page.value('compression', 1));
  return {
    ...Object.fromEntries(CODING_TAGS.map((tag) => [tag, page.values(tag)])),
    ...(!isPredicted && { predictor: [] }),
    samplesPerPixel: [channels],
    bitsPerSample: times(channels, () => layout.bits),
    photometric: [channels < 3 ? PHOTOMETRIC.minIsBlack : layout.photometric],
    extraSamples: layout.hasAlpha && channels > 1 ? [EXTRA_SAMPLES.alpha] : [],
    iccProfile: applyIcc ? page.values('iccProfile') : [],
    // The decoder knows no packed depth, so it is asked for each row's bytes.
    ...(PACKED_DEPTHS.includes(layout.bits) && {
      width: [Math.ceil((layout.width * layout.bits) / 8)],
      bitsPerSample: [8],
    }),
  };
}

function unpack(rows: Image, { width, height, bits }: Layout): Image {
  const image = createImage({ width, height, channels: 1, type: 'u16' });
  const whiteLevel = 2 ** bits - 1;
  for (let y = 0; y < height; y++) {
    let [next, held, heldBits] = [y * rows.width, 0, 0];
    for (let x = 0; x < width; x++) {
      for (; heldBits < bits; heldBits += 8) held = (held << 8) | rows.data[next++];
      heldBits -= bits;
      image.data[y * width + x] = (held >> heldBits) & whiteLevel;
    }
  }
  return { ...image, whiteLevel };
}

async function readSamples(
  page: Directory,
  layout: Layout,
  options: ImageOptions,
): Promise<Decoded> {
  const fields = fieldsOf(page, layout, options);
  const planes: Decoded[] = [];
  for (const pieces of layout.planes) {
    const body = await gather(page.file, pieces);
    const plain = assembleTiff({ ...fields, ...placesOf(page, pieces) }, body, page.isLittleEndian);
    planes.push(await decompress(plain, page.file.source, options));
  }
  if (PACKED_DEPTHS.includes(layout.bits)) return { image: unpack(planes[0].image, layout) };
  if (planes.length === 1) return planes[0];
  const alpha = layout.hasAlpha ? planes.pop()?.image : undefined;
  const image = createImage({ ...planes[0].image, channels: planes.length });
  planes.forEach((plane, channel) => copyChannel(plane.image, 0, image, channel));
  return { image, alpha };
}

/** Entries have 16 bits. Most writers widen 8 by 256 or 257, and some old ones not at all. */
function paletteOf(page: Directory, bits: number): Palette {
  const [entries, count] = [page.values('colourMap'), 2 ** bits];
  if (entries.length !== 3 * count) throw damagedFile(page.file.source, 'it has no whole palette');
  const fits = (scale: number): boolean =>
    entries.every((entry) => entry % scale === 0 && entry < 256 * scale);
  const scale = [257, 256, 1].find(fits);
  const colours = times(count, (index) =>
    times(3, (channel) => entries[channel * count + index] / (scale ?? 1)),
  );
  return { bits, type: scale ? 'u8' : 'u16', colours };
}

function asSigned({ data, ...shape }: Image): Image {
  return { ...shape, type: 's16', data: new Int16Array(data.buffer, data.byteOffset, data.length) };
}

export async function readPage(page: Directory, options: ImageOptions): Promise<Decoded> {
  const { source } = page.file;
  const layout = readLayout(page, options);
  const orientation = page.value('orientation', 1);
  const { image: stored, alpha } = await readSamples(page, layout, options);
  if (layout.photometric === PHOTOMETRIC.palette) {
    return { ...fromPalette(stored, paletteOf(page, layout.bits), source, options), orientation };
  }
  const image = layout.isSigned ? asSigned(stored) : fromShallowGrey(stored, layout.bits, source);
  if (layout.photometric === PHOTOMETRIC.minIsWhite) {
    reverseLevels(image);
    source.warn(`${source.name} stores white as zero, and was inverted.`);
  }
  const isPremultiplied = page.value('extraSamples', 0) === EXTRA_SAMPLES.premultipliedAlpha;
  return { image, alpha, isPremultiplied, orientation };
}
