import { defineOperation, z } from '@stripline/core/sdk';
import { pictureKind } from '../kinds/picture.ts';
import { volumeKind } from '../kinds/volume.ts';

/** The engine's time step has 16 bits before its point, which these two limits keep it within. */
const GREATEST_STEP = 16;
const GREATEST_TIMESTEP = 2 ** 14;

function isTimestep(rule: string | number): rule is 'constant' | 'adaptive' | number {
  if (typeof rule === 'string') return rule === 'constant' || rule === 'adaptive';
  return rule >= 2 ** -24 && rule <= GREATEST_TIMESTEP;
}

const registerParameters = z.object({
  iterations: z.int().min(1).max(100_000).default(200).describe('How many times the field moves'),
  sigma: z.number().min(0.1).max(256).default(8).describe('The smoothing of the force, in voxels'),
  passes: z
    .int()
    .min(1)
    .max(8)
    .default(1)
    .describe('Repeats of the recursive filter; more are nearer a Gaussian'),
  step: z
    .number()
    .min(0.001)
    .max(GREATEST_STEP)
    .default(0.5)
    .describe('The largest move, in voxels, when the time step is set'),
  timestep: z
    .union([z.string(), z.number()])
    .default('constant')
    .transform((given) => (Number.isNaN(Number(given)) ? given : Number(given)))
    .refine(isTimestep, `must be constant, adaptive, or a number from 6e-8 to ${GREATEST_TIMESTEP}`)
    .describe(
      'constant: set by the first iteration; adaptive: by each; or a number, in voxels for each unit of force',
    ),
  scheme: z
    .enum(['upwind', 'central'])
    .default('upwind')
    .describe('The differences of the update; central ones may fold'),
  precision: z.enum(['fixed', 'float']).default('fixed').describe('float runs slowly, on the host'),
  tile: z.int().min(1).max(4096).default(16).describe('The rows of a tile, without its ghost zone'),
});

export type RegisterParameters = z.output<typeof registerParameters>;

export const register = defineOperation({
  name: 'register',
  summary: 'Deforms a moving image or volume to match a fixed one, as a viscous fluid',
  inputs: [
    { name: 'fixed', kind: pictureKind },
    { name: 'moving', kind: pictureKind },
  ],
  outputs: [
    { name: 'output', kind: pictureKind },
    { name: 'field', kind: volumeKind, optional: true },
    'preview?',
  ],
  params: registerParameters,
  needs: ['images'],
  example: 'atlas.nii.gz scan.nii.gz -o warped.nii.gz --field field.nii.gz --preview sheet.png',
  run: async (inputs, params, context) =>
    (await import('../register/run.ts')).runRegister(inputs, params, context),
});
