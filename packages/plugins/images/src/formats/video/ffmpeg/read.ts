// ffmpeg decodes in a process of its own, and pipes each frame to us as a PGM or PPM.

import { bytesOf, createImage, type Frames, type Image, type Source } from '@stripline/core/sdk';
import { frameChanged, noFrames } from '../../../sequences/shape.ts';
import { checkSize } from '../../options.ts';
import { swapBytes } from '../../samples.ts';
import { type VideoOptions, warnOfLuma, warnOfNarrowing } from '../options.ts';
import { checkAviLength } from './avi.ts';
import { inputArguments, probe, type Probe, undecodable } from './probe.ts';
import { Program } from './program.ts';

const HEADER = /^P([56])\n(\d+) (\d+)\n(\d+)\n/;
const MOST_HEADER_BYTES = 32;

const isGrey = (pixelFormat: string): boolean => /^(gray|ya\d|mono)/.test(pixelFormat);
const isYuv = (pixelFormat: string): boolean =>
  /^(yuv|yuyv|uyvy|yvyu|nv\d|p0\d\d)/.test(pixelFormat);

/** The bits of a sample, from a name such as `yuv420p10le`. */
function bitsOf(pixelFormat: string): number {
  return Number(/(?:p|gray|ya)0?(9|1[0-6])[lb]e$/.exec(pixelFormat)?.[1] ?? 8);
}

/** Packed formats, such as `rgb48le` and `x2rgb10le`, each name their depth in their own way. */
function isDeep(pixelFormat: string): boolean {
  return bitsOf(pixelFormat) > 8 || /(10|12|16|f32|48|64)[lb]e$/.test(pixelFormat);
}

function outputArguments({ pixelFormat, syncFlag }: Probe, asRgb: boolean): string[] {
  // `showinfo` logs each frame's size, which is the only sign that ffmpeg has scaled it to fit.
  const filters = ['showinfo=checksum=0'];
  if (isYuv(pixelFormat) && !asRgb) filters.push('extractplanes=y');
  const grey = bitsOf(pixelFormat) > 8 ? 'gray16be' : 'gray';
  const [samples, codec] = asRgb ? ['rgb24', 'ppm'] : [grey, 'pgm'];
  return [
    ['-nostats', '-map', '0:V:0', syncFlag, 'passthrough', '-vf', filters.join()],
    ['-pix_fmt', samples, '-c:v', codec, '-f', 'image2pipe', 'pipe:1'],
  ].flat();
}

/** Undoes the stretch to 16 bits, big end first, that the pipe needed. */
function asStored(frame: Image, bits: number): Image {
  if (frame.type === 'u8') return frame;
  const { data } = frame;
  swapBytes(data, 2);
  for (let index = 0; index < data.length; index++) data[index] >>= 16 - bits;
  return bits < 16 ? { ...frame, whiteLevel: 2 ** bits - 1 } : frame;
}

async function* pipedFrames(program: Program): AsyncGenerator<Image> {
  const chunks: AsyncIterator<Buffer, undefined> = program.child.stdout[Symbol.asyncIterator]();
  const more = async (): Promise<Buffer | undefined> => (await program.within(chunks.next())).value;
  let rest: Buffer = Buffer.alloc(0);
  for (;;) {
    const header = HEADER.exec(rest.toString('latin1', 0, MOST_HEADER_BYTES));
    if (!header) {
      const chunk = await more();
      if (!chunk) return;
      rest = Buffer.concat([rest, chunk]);
      continue;
    }
    const [magic, width, height, white] = header.slice(1).map(Number);
    const frame = createImage({
      width,
      height,
      channels: magic === 5 ? 1 : 3,
      type: white > 255 ? 'u16' : 'u8',
    });
    const bytes = bytesOf(frame.data);
    rest = rest.subarray(header[0].length);
    for (let filled = 0; filled < bytes.length;) {
      const chunk = rest.length > 0 ? rest : await more();
      if (!chunk) return;
      const copied = chunk.copy(bytes, filled);
      rest = chunk.subarray(copied);
      filled += copied;
    }
    yield frame;
  }
}

/** Follows the log, and gives a check that throws once a frame has changed size. */
function watchSizes(program: Program, { name }: Source): () => void {
  let [first, count] = ['', 0];
  let change: Error | undefined;
  program.onLog = (line) => {
    const size = /showinfo.* n: *\d+ .* s:(\d+x\d+) /.exec(line)?.[1];
    if (!size) return;
    count++;
    first ||= size;
    if (size !== first) change ??= frameChanged(`Frame ${count} of ${name}`, size, first);
  };
  return () => {
    if (change) throw change;
  };
}

async function* decode(source: Source, facts: Probe, asRgb: boolean): AsyncGenerator<Image> {
  const args = ['-nostdin', '-xerror', ...inputArguments(source), ...outputArguments(facts, asRgb)];
  const program = await Program.start('ffmpeg', args, source.name);
  const checkSizes = watchSizes(program, source);
  let count = 0;
  try {
    for await (const frame of pipedFrames(program)) {
      checkSizes();
      count++;
      yield asStored(frame, bitsOf(facts.pixelFormat));
    }
    const fault = await program.finish();
    checkSizes();
    if (fault) throw undecodable(source, fault);
  } finally {
    await program.stop();
  }
  if (count === 0) throw noFrames(source.name);
  if (count < (facts.promised ?? 0)) {
    source.warn(
      `${source.name} lists ${facts.promised} frames and holds ${count}. The rest were dropped or cut off.`,
    );
  }
}

export async function readVideo(source: Source, options: VideoOptions): Promise<Frames> {
  await checkAviLength(source);
  const facts = await probe(source);
  checkSize(source, facts, options);
  const { pixelFormat, count, rate } = facts;
  const asRgb = isYuv(pixelFormat) ? options.rgb : !isGrey(pixelFormat);
  if (isYuv(pixelFormat) && !asRgb) warnOfLuma(source);
  if (asRgb && isDeep(pixelFormat)) warnOfNarrowing(source);
  return { count, rate, [Symbol.asyncIterator]: () => decode(source, facts, asRgb) };
}
