import { createReadStream } from 'node:fs';
import { endianness } from 'node:os';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import {
  damagedFile,
  inputError,
  messageOf,
  type Source,
  type StriplineError,
  truncatedFile,
} from '@stripline/core/sdk';
import {
  type Geometry,
  type Volume,
  VOXEL_TYPES,
  voxelsIn,
  type VoxelType,
} from '../../kinds/volume.ts';
import { checkFinite } from '../../volume/range.ts';
import { isGzipped, plainHead } from './head.ts';
import { DATA_OFFSET, decodeHeader, type Header, HEADER_BYTES, isSingleFile } from './header.ts';

const MOST_VOXELS = 2 ** 28;
const MOST_BYTES = 2 ** 32 - 1;
/** Deflate cannot pack bytes tighter than this. */
const GREATEST_COMPRESSION = 1032;
const CHUNK_BYTES = 2 ** 20;
/** The commonest types that are not read, by their codes. */
const OTHER_TYPES: Readonly<Record<number, string>> = {
  32: 'complex',
  128: 'RGB',
  1024: '64-bit integer',
  1280: '64-bit integer',
  1792: 'complex',
  2304: 'RGBA',
};
const SWAPS = { 2: 'swap16', 4: 'swap32', 8: 'swap64' } as const;

function unsupported({ name }: Source, what: string, hint: string): StriplineError {
  return inputError('unsupported-format', `${name} ${what}.`, hint);
}

function shapeOf(
  source: Source,
  { dim: [rank, ...given] }: Header,
): { size: number[]; components: number } {
  if (rank < 1 || rank > given.length) throw damagedFile(source, `it claims ${rank} dimensions`);
  const sides = given.map((side, axis) => (axis < rank ? side : 1));
  if (sides.some((side) => side < 1)) {
    throw damagedFile(source, `its size is ${sides.slice(0, rank).join('x')}`);
  }
  const [width, height, depth, moments, components, ...others] = sides;
  const count = moments * voxelsIn(others);
  if (count > 1) {
    const hint = 'Save the one that you want as a file of its own.';
    throw unsupported(source, `is a 4-D series of ${count} volumes`, hint);
  }
  return { size: depth > 1 ? [width, height, depth] : [width, height], components };
}

function typeOf(source: Source, { datatype: [code] }: Header): VoxelType {
  const known = Object.entries(VOXEL_TYPES).find(([, type]) => type.code === code);
  if (known) return known[0] as VoxelType;
  throw unsupported(
    source,
    code in OTHER_TYPES ? `has ${OTHER_TYPES[code]} samples` : `has samples of NIfTI type ${code}`,
    'Save it as integers of 8 to 32 bits, or as floats.',
  );
}

function geometryOf(source: Source, header: Header): Geometry {
  const { pixdim, units, formCodes, quaternion, origin, matrix } = header;
  const [qformCode, sformCode] = formCodes;
  const used = [
    ...(qformCode > 0 ? [...quaternion, ...origin] : []),
    ...(sformCode > 0 ? matrix : []),
  ];
  if (!used.every(Number.isFinite)) {
    throw damagedFile(source, 'its place in the world is not finite');
  }
  return {
    // Writers leave 0 for an axis that they do not use.
    spacing: pixdim.slice(1, 4).map((side) => (Number.isFinite(side) && Math.abs(side)) || 1),
    units: units[0],
    qform: { code: qformCode, quaternion, origin, handedness: pixdim[0] < 0 ? -1 : 1 },
    sform: { code: sformCode, matrix },
  };
}

/** A slope of 0, or none, means that the samples stand for themselves. */
function scaleOf({ scale: [slope, intercept] }: Header): Volume['scale'] {
  if (slope === 1 && intercept === 0) return undefined;
  if (slope === 0 || !Number.isFinite(slope)) return undefined;
  return { slope, intercept: Number.isFinite(intercept) ? intercept : 0 };
}

function textOf(bytes: readonly number[]): string {
  return Buffer.from(bytes).toString('latin1').split('\0')[0];
}

function openContents(source: Source): Readable {
  const file = createReadStream(source.path, { highWaterMark: CHUNK_BYTES });
  // The reader of the last stream hears of any fault.
  return isGzipped(source)
    ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => {})
    : file;
}

/** Fills `target` from `start` on. A gzipped file is read to its end, where its checksum is. */
async function readContents(source: Source, start: number, target: Buffer): Promise<void> {
  let position = -start;
  try {
    for await (const chunk of openContents(source) as AsyncIterable<Buffer>) {
      const skipped = Math.min(Math.max(-position, 0), chunk.length);
      if (position < target.length) chunk.copy(target, Math.max(position, 0), skipped);
      position += chunk.length;
      if (position > target.length + CHUNK_BYTES) {
        source.warn(`${source.name} goes on after its last voxel. The rest was not read.`);
        return;
      }
    }
  } catch (error) {
    const isCut = error instanceof Error && 'code' in error && error.code === 'Z_BUF_ERROR';
    throw isCut ? truncatedFile(source) : damagedFile(source, messageOf(error));
  }
  if (position < target.length) throw truncatedFile(source);
}

/** Refuses a size that is too great, or that the file could not hold, before memory is taken. */
function checkSize(source: Source, size: readonly number[], start: number, bytes: number): void {
  if (voxelsIn(size) > MOST_VOXELS || bytes > MOST_BYTES) {
    const limit = `${MOST_VOXELS.toLocaleString('en')} voxels or 4 GiB`;
    const message = `${source.name} claims ${size.join('x')} voxels, which is over the limit of ${limit}.`;
    throw inputError(
      'too-large',
      message,
      'Crop it or lower its resolution, unless the file is damaged.',
    );
  }
  if (start + bytes > source.size * (isGzipped(source) ? GREATEST_COMPRESSION : 1)) {
    throw truncatedFile(source);
  }
}

async function readHead(source: Source): Promise<Buffer> {
  const head = plainHead(source);
  if (head.length >= HEADER_BYTES) return head;
  // Either this finds the fault, or gzip's own header was a long one.
  const whole = Buffer.alloc(HEADER_BYTES);
  await readContents({ ...source, warn() {} }, 0, whole);
  return whole;
}

export async function readNifti(source: Source): Promise<Volume> {
  const head = await readHead(source);
  if (!isSingleFile(head)) {
    throw unsupported(source, 'is not a NIfTI-1 volume in one file', 'Save it as .nii or .nii.gz.');
  }
  const isLittleEndian = head.readInt32LE() === HEADER_BYTES;
  const header = decodeHeader(head, isLittleEndian);
  const [{ size, components }, type] = [shapeOf(source, header), typeOf(source, header)];
  const geometry = geometryOf(source, header);
  const { array } = VOXEL_TYPES[type];
  const start = Math.max(DATA_OFFSET, header.dataOffset[0]);
  if (!Number.isInteger(start)) throw damagedFile(source, `its samples start at byte ${start}`);
  const samples = components * voxelsIn(size);
  checkSize(source, size, start, samples * array.BYTES_PER_ELEMENT);

  const data = new array(samples);
  const bytes = Buffer.from(data.buffer);
  await readContents(source, start, bytes);
  if (array.BYTES_PER_ELEMENT > 1 && isLittleEndian !== (endianness() === 'LE')) {
    bytes[SWAPS[array.BYTES_PER_ELEMENT as keyof typeof SWAPS]]();
  }
  const volume = {
    size,
    components,
    type,
    data,
    scale: scaleOf(header),
    geometry,
    intent: header.intent[0],
    intentName: textOf(header.intentName) || undefined,
  };
  checkFinite(volume, source.name);
  return volume;
}
