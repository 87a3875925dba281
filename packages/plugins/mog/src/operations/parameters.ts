import { z } from '@stripline/core/sdk';
import { PRECISIONS } from '../mixture/precision.ts';
import { changesParameter, settingOf, TUNING_NAMES } from '../mixture/tuning.ts';

const variance = z.int().min(1).max(4095).optional();

/** The parameters of the background model, which `mog` and `vehicles` share. */
export const modelShape = {
  precision: z
    .enum(['wide', 'packed'])
    .default('wide')
    .describe("16-bit Gaussians, or the thesis's 64 bits a pixel"),
  alpha: settingOf('alpha').describe('How fast weights learn; 1/64, or 1/16 if packed'),
  beta: settingOf('beta').describe('How fast means and variances learn; 1/64, or 1/16 if packed'),
  match: settingOf('match').describe('The standard deviations within which a pixel matches; 2.5'),
  threshold: settingOf('threshold').describe('The share of the weight that is background; 0.7'),
  initVariance: variance.describe(
    'Of a new Gaussian, in grey levels squared; 100, or 25 if packed',
  ),
  minVariance: variance.describe('The floor on variances; 100, or 25 if packed'),
  changes: changesParameter
    .optional()
    .describe('New registers from given frames on, such as "100:alpha=0.1,match=3;150:alpha=0.02"'),
  adaptive: z
    .boolean()
    .default(false)
    .describe('Use a model that tunes itself, for swaying leaves and a shaking camera'),
  history: z
    .int()
    .min(2)
    .max(2000)
    .optional()
    .describe('The frames that the adaptive model remembers; 500'),
};

export type ModelParameters = z.output<z.ZodObject<typeof modelShape>>;

const VARIANCES = ['initVariance', 'minVariance'] as const;

/** Refuses parameters that would be ignored, or that the precision cannot hold. */
export function checkModel(given: ModelParameters, context: z.RefinementCtx): void {
  const refuse = (name: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [name], message });
  if (!given.adaptive && given.history !== undefined) refuse('history', 'needs --adaptive');
  if (given.adaptive && given.precision === 'packed') {
    refuse('precision', 'must be wide with --adaptive');
  }
  for (const name of [...TUNING_NAMES, ...VARIANCES, 'changes'] as const) {
    if (given.adaptive && given[name] !== undefined) refuse(name, 'has no effect with --adaptive');
  }
  const { mostVariance, varianceBits } = PRECISIONS[given.precision];
  const most = mostVariance >> varianceBits;
  for (const name of VARIANCES) {
    if ((given[name] ?? 0) > most) refuse(name, `must be at most ${most} when ${given.precision}`);
  }
}
