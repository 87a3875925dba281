import {
  definePipeline,
  expectType,
  type Matrix,
  matrixFile,
  type Stage,
  z,
} from '@stripline/core/sdk';
import { erosion } from '../elements/stages.ts';
import { foreground } from '../masks/foreground.ts';
import { gridParameter } from './parameters.ts';

/** Where `plane` is set under every entry of the pattern that equals `wanted`, if there is one. */
function fit(plane: Stage, pattern: Matrix, wanted: number): Stage[] {
  if (!pattern.some((row) => row.includes(wanted))) return [];
  const mask = pattern.map((row) => row.map((entry) => Number(entry === wanted)));
  return [erosion(plane, { mask })];
}

export const hitMiss = definePipeline({
  name: 'hit-miss',
  summary: 'Marks where a pattern of foreground and background fits',
  inputs: ['image'],
  params: z.object({
    pattern: gridParameter
      .refine(
        (rows) => rows.every((row) => row.every((entry) => Math.abs(entry) <= 1)),
        'must hold only 1, -1 and 0',
      )
      .prefault('-1,-1,-1;-1,1,-1;-1,-1,-1')
      .describe('A matrix or .npy file: 1 is foreground, -1 background and 0 either'),
  }),
  files: { pattern: matrixFile },
  example: 'mask.png -o corners.png --pattern "0,-1,-1;1,1,-1;0,1,0"',
  keepsLevels: true,
  build({ image }, { pattern }) {
    expectType('hit-miss', image, 'u8', 'u16');
    const mask = foreground(image);
    const background = mask.xor(255).saturate('u8');
    const fits = [...fit(mask, pattern, 1), ...fit(background, pattern, -1)];
    const matches = fits.length > 0 ? fits.reduce((a, b) => a.min(b)) : mask.max(255);
    return matches.saturate('u8');
  },
});
