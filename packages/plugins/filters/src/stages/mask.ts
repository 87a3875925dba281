import type { Stage } from '@stripline/core/sdk';

/** 255 where `condition` is not 0. */
export function toMask(condition: Stage): Stage {
  return condition.select(255, 0).saturate('u8');
}
