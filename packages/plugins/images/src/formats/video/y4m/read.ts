import {
  bytesOf,
  damagedFile,
  type Frames,
  type Image,
  inputError,
  SAMPLE_TYPES,
  type Source,
  sumOf,
} from '@stripline/core/sdk';
import { mapAhead } from '../../../sequences/overlap.ts';
import { noFrames } from '../../../sequences/shape.ts';
import { InputFile } from '../../input-file.ts';
import { checkSize } from '../../options.ts';
import { type VideoOptions, warnOfLuma, warnOfNarrowing } from '../options.ts';
import { toRgb } from './colour.ts';
import { type Header, parseHeader, planeLengths } from './header.ts';

const MARKER = 'FRAME\n';
/** A frame's marker may carry tags. */
const MOST_MARKER_BYTES = 256;

const typeOf = ({ bits }: Header): 'u8' | 'u16' => (bits > 8 ? 'u16' : 'u8');
const samplesOf = (header: Header): number => sumOf(planeLengths(header));
const frameBytesOf = (header: Header): number =>
  samplesOf(header) * SAMPLE_TYPES[typeOf(header)].bytes;

function cutShort({ name }: Source, frame: number): Error {
  const keep =
    frame > 1 ? `, or keep its whole frames: ffmpeg -i <it> -frames:v ${frame - 1} whole.y4m` : '.';
  return inputError(
    'file-truncated',
    `${name} is cut short in frame ${frame}.`,
    `Copy or export it again${keep}`,
  );
}

/** Where the samples of each frame start. */
function* framePositions(file: InputFile, header: Header): Generator<number> {
  const { source } = file;
  for (let position = header.bytes, frame = 1; position < source.size; frame++) {
    const length = Math.min(MOST_MARKER_BYTES, source.size - position);
    const text = file.bytes(position, length).toString('latin1');
    const marker = /^FRAME(?: [^\n]*)?\n/.exec(text)?.[0];
    if (!marker && !MARKER.startsWith(text)) {
      throw damagedFile(
        source,
        `frame ${frame} is not where a size of ${header.width}x${header.height} puts it`,
      );
    }
    const start = position + (marker ?? MARKER).length;
    position = start + frameBytesOf(header);
    if (position > source.size) throw cutShort(source, frame);
    yield start;
  }
}

async function readFrame(
  file: InputFile,
  position: number,
  header: Header,
  asRgb: boolean,
): Promise<Image> {
  const { width, height, bits } = header;
  const type = typeOf(header);
  const data = new SAMPLE_TYPES[type].array(asRgb ? samplesOf(header) : width * height);
  await file.readInto(position, bytesOf(data));
  if (asRgb) return toRgb(header, data);
  return {
    width,
    height,
    channels: 1,
    type,
    data,
    ...(bits % 8 > 0 && { whiteLevel: 2 ** bits - 1 }),
  };
}

export function readY4m(source: Source, options: VideoOptions): Frames {
  const header = parseHeader(source);
  checkSize(source, header, options);
  if (source.size === header.bytes) throw noFrames(source.name);
  const asRgb = options.rgb && header.chroma !== undefined;
  if (header.chroma && !asRgb) warnOfLuma(source);
  if (asRgb && header.bits > 8) warnOfNarrowing(source);
  return {
    count: Math.ceil((source.size - header.bytes) / (MARKER.length + frameBytesOf(header))),
    rate: header.rate,
    async *[Symbol.asyncIterator]() {
      const file = new InputFile(source);
      try {
        yield* mapAhead(framePositions(file, header), (position) =>
          readFrame(file, position, header, asRgb),
        );
      } finally {
        file.close();
      }
    },
  };
}
