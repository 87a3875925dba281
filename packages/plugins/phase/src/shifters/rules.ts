import { inputError } from '@stripline/core/sdk';
import type { Units } from '@stripline/plugin-layout/geometry';
import type { RuleParameters } from '../operations/parameters.ts';

/** In database units. */
export interface PhaseRules {
  readonly criticalWidth: number;
  readonly shifterWidth: number;
  readonly shifterSpace: number;
}

export function onGrid(flag: string, length: number, units: Units): number {
  const rounded = Math.round(units.fromMicrometres(length));
  if (rounded > 0) return rounded;
  const message = `${flag} is ${length} µm, which is less than the layout's unit of ${units.dbu} µm.`;
  throw inputError('bad-parameter', message, 'Lengths are in micrometres.');
}

export function rulesOf(params: RuleParameters, units: Units): PhaseRules {
  return {
    criticalWidth: units.fromMicrometres(params.criticalWidth),
    shifterWidth: onGrid('--shifter-width', params.shifterWidth, units),
    shifterSpace: units.fromMicrometres(params.shifterSpace),
  };
}
