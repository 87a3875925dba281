import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Frames, Image, Target } from '@stripline/core/sdk';
import { forEachAhead } from '../../../sequences/overlap.ts';
import { writeImage } from '../../codecs.ts';

function fitsPng({ type, channels, picture }: Image): boolean {
  const isUnsigned = type === 'u8' || type === 'u16' || picture !== undefined;
  return isUnsigned && (channels === 1 || channels === 3);
}

/** Writes `000001.png` and so on. A frame that a PNG would change becomes a `.npy`. */
export async function writeFolder(frames: Frames, folder: Target): Promise<void> {
  await mkdir(folder.path);
  await forEachAhead(frames, (frame, index) => {
    const extension = fitsPng(frame) ? '.png' : '.npy';
    const entry = String(index + 1).padStart(6, '0') + extension;
    return writeImage(frame, { ...folder, extension, path: join(folder.path, entry) });
  });
}
