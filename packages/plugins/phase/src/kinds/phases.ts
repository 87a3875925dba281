import { defineKind } from '@stripline/core/sdk';

export interface Phases {
  /** 0 or 1 for each node. */
  readonly phases: readonly number[];
  /** The edges that the phases break, ascending. */
  readonly removed: readonly number[];
}

export const phasesKind = defineKind<Phases>({
  name: 'phase list',
  findFault: (value) =>
    Array.isArray((Object(value) as Partial<Phases>).phases) ? undefined : 'it has no phases',
});
