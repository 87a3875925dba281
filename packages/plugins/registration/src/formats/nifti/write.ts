import { createWriteStream } from 'node:fs';
import { endianness } from 'node:os';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { bytesOf, type Target } from '@stripline/core/sdk';
import { type Volume, VOXEL_TYPES } from '../../kinds/volume.ts';
import { UNPLACED } from '../../volume/grid.ts';
import { DATA_OFFSET, encodeHeader, type Header, HEADER_BYTES } from './header.ts';

const CHUNK_BYTES = 2 ** 20;
/** Vectors lie along the fifth axis, after time. */
const VECTOR_RANK = 5;
const LONGEST_INTENT_NAME = 15;

function headerOf({
  size,
  components = 1,
  type,
  scale,
  geometry = UNPLACED,
  intent = 0,
  intentName = '',
}: Volume): Header {
  const [width, height, depth = 1] = size;
  const { spacing, units, qform, sform } = geometry;
  const { array, code } = VOXEL_TYPES[type];
  return {
    headerBytes: [HEADER_BYTES],
    dim: [components > 1 ? VECTOR_RANK : size.length, width, height, depth, 1, components, 1, 1],
    intent: [intent],
    datatype: [code],
    bitpix: [8 * array.BYTES_PER_ELEMENT],
    pixdim: [qform.handedness, ...spacing, 1, 1, 1, 1],
    dataOffset: [DATA_OFFSET],
    scale: [scale?.slope ?? 1, scale?.intercept ?? 0],
    units: [units],
    formCodes: [qform.code, sform.code],
    quaternion: qform.quaternion,
    origin: qform.origin,
    matrix: sform.matrix,
    intentName: [...Buffer.from(intentName, 'latin1').subarray(0, LONGEST_INTENT_NAME)],
  };
}

function* contentsOf(volume: Volume): Generator<Uint8Array> {
  yield encodeHeader(headerOf(volume), endianness() === 'LE');
  const bytes = bytesOf(volume.data);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

export function writeNifti(volume: Volume, { path, extension }: Target): Promise<void> {
  const [contents, file] = [contentsOf(volume), createWriteStream(path)];
  // Higher levels take several times as long, and scans gain little from them.
  return extension === '.nii.gz'
    ? pipeline(contents, createGzip({ level: 1 }), file)
    : pipeline(contents, file);
}
