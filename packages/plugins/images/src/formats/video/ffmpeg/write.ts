import { bytesOf, failure, type Frames, type Image, type Target } from '@stripline/core/sdk';
import { framesFor } from '../../../sequences/shape.ts';
import { type Rate, rateFor, type VideoOptions } from '../options.ts';
import { checkPlayable } from '../playable.ts';
import { Program } from './program.ts';

/** The containers that take FFV1, which keeps every sample. */
const LOSSLESS = new Set(['.mkv', '.avi', '.nut']);
/** What every player shows. Its chroma needs even sides. */
const PLAYABLE = ['-vf', 'pad=ceil(iw/2)*2:ceil(ih/2)*2', '-pix_fmt', 'yuv420p', '-q:v', '2'];

function encoderArguments(target: Target): string[] {
  if (target.extension === '.apng') return [];
  if (LOSSLESS.has(target.extension)) return ['-c:v', 'ffv1'];
  target.warn(`${target.name} is lossy. A .mkv or a folder keeps every sample.`);
  return target.extension === '.gif' ? [] : PLAYABLE;
}

function startEncoder(first: Image, rate: Rate, target: Target): Promise<Program> {
  checkPlayable(first, target);
  const grey = first.type === 'u16' ? 'gray16le' : 'gray';
  const pixelFormat = first.channels === 3 ? 'rgb24' : grey;
  const args = [
    ['-nostats', '-f', 'rawvideo', '-pixel_format', pixelFormat],
    ['-video_size', `${first.width}x${first.height}`, '-framerate', rate.join('/'), '-i', 'pipe:0'],
    [...encoderArguments(target), '-y', `file:${target.path}`],
  ];
  return Program.start('ffmpeg', args.flat(), target.name);
}

/** Returns whether the encoder is still there. */
function send(encoder: Program, { data }: Image): Promise<boolean> {
  const { stdin } = encoder.child;
  return encoder.within(
    new Promise((resolve) => stdin.write(bytesOf(data), (error) => resolve(!error))),
  );
}

export async function writeVideo(
  frames: Frames,
  target: Target,
  options: VideoOptions,
): Promise<void> {
  let encoder: Program | undefined;
  try {
    for await (const frame of framesFor(target, frames)) {
      encoder ??= await startEncoder(frame, rateFor(frames, options), target);
      if (!(await send(encoder, frame))) break;
    }
    encoder?.child.stdin.end();
    const fault = await encoder?.finish();
    if (!fault) return;
    const message = `${target.name} cannot be written. ffmpeg says: ${fault}.`;
    throw failure('encoder-failed', message, 'Try a .mkv, a .y4m or a folder.');
  } finally {
    await encoder?.stop();
  }
}
