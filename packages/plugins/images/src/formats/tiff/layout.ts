// What a page's fields say of its samples, and whether they can be read exactly.

import { chunksOf, damagedFile, type Size } from '@stripline/core/sdk';
import { unsupported } from '../faults.ts';
import { checkSize, type ImageOptions } from '../options.ts';
import type { Directory } from './directory.ts';

export const PHOTOMETRIC = {
  minIsWhite: 0,
  minIsBlack: 1,
  rgb: 2,
  palette: 3,
  cmyk: 5,
  yCbCr: 6,
} as const;
export const EXTRA_SAMPLES = { premultipliedAlpha: 1, alpha: 2 } as const;

const [UNCOMPRESSED, JPEG, PACK_BITS] = [1, 7, 32773];
/** None, CCITT of three kinds, LZW, JPEG, Deflate by both its codes, and PackBits. */
const COMPRESSIONS = [UNCOMPRESSED, 2, 3, 4, 5, JPEG, 8, 32946, PACK_BITS];
/** LZW and Deflate. Other codings ignore a predictor. */
export const PREDICTED_CODINGS = [5, 8, 32946];
/** Depths whose samples straddle bytes. */
export const PACKED_DEPTHS = [10, 12, 14];
const [UNSIGNED, SIGNED, FLOAT] = [1, 2, 3];

/** A strip or a tile. */
export interface Piece {
  readonly offset: number;
  readonly length: number;
}

interface Sampling {
  readonly photometric: number;
  /** With alpha, if there is any. */
  readonly channels: number;
  readonly hasAlpha: boolean;
  readonly bits: number;
  readonly isSigned: boolean;
}

export interface Layout extends Size, Sampling {
  /** The pieces of each plane. Interleaved samples make one plane. */
  readonly planes: readonly (readonly Piece[])[];
}

function refuse(page: Directory, feature: string): Error {
  const hint = 'Save it as grey or RGB of 8 or 16 bits, uncompressed or with LZW or Deflate.';
  return unsupported(page.file.source, feature, hint);
}

function readColours(page: Directory): Omit<Sampling, 'bits' | 'isSigned'> {
  const channels = page.value('samplesPerPixel', 1);
  const photometric = page.value('photometric', PHOTOMETRIC[channels < 3 ? 'minIsBlack' : 'rgb']);
  const isJpegColour =
    photometric === PHOTOMETRIC.yCbCr &&
    page.value('compression', UNCOMPRESSED) === JPEG &&
    page.value('planarConfiguration', 1) === 1;
  if (photometric > PHOTOMETRIC.palette && !isJpegColour) {
    throw refuse(
      page,
      photometric === PHOTOMETRIC.cmyk ? 'CMYK colour' : `TIFF colour space ${photometric}`,
    );
  }
  const colours = photometric === PHOTOMETRIC.rgb || isJpegColour ? 3 : 1;
  // Many writers leave a fourth sample unnamed. A second one is as likely to be a measurement.
  const mayHaveAlpha =
    photometric === PHOTOMETRIC.rgb ||
    (photometric <= PHOTOMETRIC.minIsBlack && page.value('extraSamples', 0) !== 0);
  const hasAlpha = mayHaveAlpha && channels === colours + 1;
  if (channels !== colours && !hasAlpha) throw refuse(page, `${channels} samples to a pixel`);
  return { photometric, channels, hasAlpha };
}

/** Whether the page decompresses as rows of bytes, whatever its depth. */
function isByteStream(page: Directory): boolean {
  const compression = page.value('compression', UNCOMPRESSED);
  const codings = [UNCOMPRESSED, ...PREDICTED_CODINGS, PACK_BITS];
  return (
    codings.includes(compression) && page.value('predictor', 1) === 1 && !page.has('tileWidth')
  );
}

function readSampling(page: Directory): Sampling {
  const colours = readColours(page);
  const [bits = 1, ...otherBits] = new Set(page.values('bitsPerSample'));
  const [format = UNSIGNED, ...otherFormats] = new Set(page.values('sampleFormat'));
  if (otherBits.length + otherFormats.length > 0) throw refuse(page, 'channels of unlike types');
  if (format === FLOAT) throw refuse(page, 'floating-point samples');
  if (format !== UNSIGNED && format !== SIGNED) throw refuse(page, `TIFF sample format ${format}`);
  const isSigned = format === SIGNED;
  if (isSigned && (bits !== 16 || colours.hasAlpha)) {
    throw refuse(page, `signed ${bits}-bit samples${colours.hasAlpha ? ' with alpha' : ''}`);
  }
  const depths = colours.channels === 1 ? [1, 2, 4, 8, 16] : [8, 16];
  if (colours.channels === 1 && isByteStream(page)) depths.push(...PACKED_DEPTHS);
  if (!depths.includes(bits)) throw refuse(page, `${bits}-bit samples`);
  return { ...colours, bits, isSigned };
}

function readPieces(page: Directory): Piece[] {
  const { file } = page;
  const offsets = page.values(page.has('tileOffsets') ? 'tileOffsets' : 'stripOffsets');
  const lengths = page.values(page.has('tileByteCounts') ? 'tileByteCounts' : 'stripByteCounts');
  const pieces = offsets.map((offset, index) => ({ offset, length: lengths[index] ?? 0 }));
  for (const { offset, length } of pieces) {
    if (offset === 0 || length === 0) throw damagedFile(file.source, 'a strip or tile has no data');
    file.expect(offset, length);
  }
  if (pieces.reduce((sum, { length }) => sum + length, 0) > file.source.size) {
    throw refuse(page, 'strips or tiles that share their bytes');
  }
  return pieces;
}

/** The decoder would make up for a missing or short piece, so each is checked here. */
function readPlanes(page: Directory, shape: Size & Sampling, piece: Size): Piece[][] {
  const { source } = page.file;
  const count = page.value('planarConfiguration', 1) === 2 ? shape.channels : 1;
  const perPlane = Math.ceil(shape.width / piece.width) * Math.ceil(shape.height / piece.height);
  const pieces = readPieces(page);
  if (pieces.length !== count * perPlane) {
    throw damagedFile(source, `it lists ${pieces.length} strips or tiles, not ${count * perPlane}`);
  }
  const rowBytes = Math.ceil((piece.width * (shape.channels / count) * shape.bits) / 8);
  const isShort = ({ length }: Piece, index: number): boolean => {
    const rowsLeft = shape.height - (index % perPlane) * piece.height;
    const rows = page.has('tileWidth') ? piece.height : Math.min(piece.height, rowsLeft);
    return length < rows * rowBytes;
  };
  if (page.value('compression', UNCOMPRESSED) === UNCOMPRESSED && pieces.some(isShort)) {
    throw damagedFile(source, 'a strip or tile is too short for its pixels');
  }
  return chunksOf(pieces, perPlane);
}

export function readLayout(page: Directory, options: ImageOptions): Layout {
  const { source } = page.file;
  const [width, height] = [page.value('width', 0), page.value('height', 0)];
  if (width === 0 || height === 0) throw damagedFile(source, `its size is ${width}x${height}`);
  checkSize(source, { width, height }, options);
  const compression = page.value('compression', UNCOMPRESSED);
  if (!COMPRESSIONS.includes(compression)) throw refuse(page, `TIFF compression ${compression}`);
  const shape = { width, height, ...readSampling(page) };
  const piece = {
    width: page.value('tileWidth', width),
    height: page.value('tileHeight', Math.min(page.value('rowsPerStrip', height), height)),
  };
  // A tile is decoded whole, however little of it the image covers.
  checkSize({ ...source, name: `A tile of ${source.name}` }, piece, options);
  return { ...shape, planes: readPlanes(page, shape, piece) };
}
