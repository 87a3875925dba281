import { z } from '@stripline/core/sdk';
import { cellParameter, layerParameter } from '@stripline/plugin-layout';

export const lengthParameter = z.number().positive();

export const ruleParameters = z.object({
  cell: cellParameter,
  layer: layerParameter,
  criticalWidth: lengthParameter.default(0.16).describe('Narrower features get shifters, in µm'),
  shifterWidth: lengthParameter.default(0.2).describe('The depth of a shifter, in µm'),
  shifterSpace: lengthParameter.default(0.2).describe('Nearer shifters must share a phase, in µm'),
});

export type RuleParameters = z.output<typeof ruleParameters>;
