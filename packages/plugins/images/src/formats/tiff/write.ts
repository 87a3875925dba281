import { writeFile } from 'node:fs/promises';
import type { Image, Target } from '@stripline/core/sdk';
import { checkWritable } from '../faults.ts';
import { isBilevel } from '../samples.ts';
import { encoderOf } from '../sharp.ts';

export async function write(image: Image, target: Target): Promise<void> {
  checkWritable(image, target, ['u8', 'u16']);
  const encoder = encoderOf(image).tiff(
    isBilevel(image) ? { compression: 'ccittfax4', bitdepth: 1 } : { compression: 'lzw' },
  );
  await writeFile(target.path, await encoder.toBuffer());
}
