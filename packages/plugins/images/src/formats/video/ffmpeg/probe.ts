import { text } from 'node:stream/consumers';
import { inputError, type Size, type Source } from '@stripline/core/sdk';
import { noFrames } from '../../../sequences/shape.ts';
import { parseRate, type Rate } from '../options.ts';
import { isVideo } from '../signatures.ts';
import { Program } from './program.ts';

export interface Probe extends Size {
  readonly pixelFormat: string;
  readonly rate: Rate | undefined;
  readonly count: number | undefined;
  /** The container's own count, where every frame that it counts must decode. */
  readonly promised: number | undefined;
  /** What this version of ffmpeg calls the flag that can pass every frame through once. */
  readonly syncFlag: '-fps_mode' | '-vsync';
}

interface Library {
  readonly name: string;
  readonly major: number;
  readonly minor: number;
}

interface Report {
  readonly library_versions?: readonly Library[];
  readonly streams?: readonly Readonly<Record<string, string | undefined>>[];
  readonly format?: { readonly duration?: string; readonly format_name?: string };
}

const ENTRIES = [
  'stream=width,height,pix_fmt,avg_frame_rate,nb_frames',
  'format=duration,format_name',
  'library_version=name,major,minor',
].join(':');

/** `-fps_mode` came with ffmpeg 5.1, whose libavformat is 59.27, and `-vsync` is gone from 9. */
function syncFlagOf(libraries: readonly Library[]): Probe['syncFlag'] {
  const isOld = libraries.some(
    ({ name, major, minor }) => name === 'libavformat' && (major - 59 || minor - 27) < 0,
  );
  return isOld ? '-vsync' : '-fps_mode';
}

/** Whatever a name looks like it is a file, and a playlist within it can reach only files. */
export function inputArguments({ path }: Source): string[] {
  return ['-protocol_whitelist', 'file', '-i', `file:${path}`];
}

export function undecodable({ name }: Source, cause: string): Error {
  const message = `${name} is cut short or damaged. ffmpeg says: ${cause}.`;
  const hint = 'Copy or export it again, or keep what decodes: ffmpeg -i <it> whole.y4m';
  return inputError('file-damaged', message, hint);
}

function notVideo({ name }: Source): Error {
  const hint = 'Give a folder of images, a TIFF stack, a .y4m, or a file that ffmpeg can play.';
  return inputError('unsupported-format', `${name} is not a video.`, hint);
}

export async function probe(source: Source): Promise<Probe> {
  const args = ['-select_streams', 'V:0', '-show_entries', ENTRIES, '-of', 'json'];
  const program = await Program.start('ffprobe', [...args, ...inputArguments(source)], source.name);
  const json = await program.within(text(program.child.stdout)).catch(async (error: unknown) => {
    await program.stop();
    throw error;
  });
  const fault = await program.finish();
  // ffmpeg would show a text file as a film of a terminal.
  if (json.includes('"tty"') || (fault && !isVideo(source))) throw notVideo(source);
  if (fault) throw undecodable(source, fault);
  const {
    streams: [stream] = [],
    format,
    library_versions: libraries = [],
  } = JSON.parse(json) as Report;
  if (!stream?.pix_fmt) throw noFrames(source.name);
  const rate = parseRate(stream.avg_frame_rate);
  const stated = Number(stream.nb_frames) || undefined;
  const estimate = rate && Math.round((Number(format?.duration) * rate[0]) / rate[1]);
  return {
    width: Number(stream.width),
    height: Number(stream.height),
    pixelFormat: stream.pix_fmt,
    rate,
    count: stated ?? (estimate || undefined),
    promised: format?.format_name === 'avi' ? stated : undefined,
    syncFlag: syncFlagOf(libraries),
  };
}
