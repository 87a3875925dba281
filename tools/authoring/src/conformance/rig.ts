import type { PlacementOptions, Plugin } from '@stripline/core/sdk';
import type { TestBench } from '../bench.ts';
import type { Random } from '../random.ts';
import type { Comparison } from './comparison.ts';

/** What the checks of one contribution work with. */
export interface Rig {
  readonly plugin: Plugin;
  /** Where the plugin's samples are. */
  readonly folder: string;
  /** By op, the parameters that override its example's. */
  readonly params: Readonly<Record<string, object | undefined>>;
  readonly bench: TestBench;
  readonly comparison: Comparison;
  /** The outputs of the ops' examples so far. They are samples for the formats. */
  readonly made: unknown[];
  readonly random: Random;
  /** The plugin's own back ends. */
  readonly ownPlaces: readonly PlacementOptions[];
}
