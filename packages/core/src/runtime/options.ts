import { z } from 'zod';
import type { Image } from '../data/image.ts';
import type { PlacementOptions } from '../sdk/backend.ts';
import type { Progress } from '../sdk/operation.ts';
import { parseRepeatedParameters } from './parameters.ts';

export const TIERS = ['auto', 'wasm', 'native'] as const;

const placementSchema = z.object({
  backend: z.string().optional(),
  board: z.string().min(1).optional(),
  linkTrace: z.string().min(1).optional(),
  vcd: z.string().min(1).optional(),
  tier: z.enum(TIERS).optional(),
  threads: z.int().min(1).max(256).optional(),
  stripRows: z.int().min(1).optional(),
  verify: z.boolean().optional(),
  format: z.string().optional(),
  memoize: z.int().min(1).max(32).optional(),
  memoEntries: z.int().min(1).optional(),
});

export interface JobOptions extends PlacementOptions {
  readonly signal?: AbortSignal;
  /** An earlier output to write over, so that a loop allocates nothing. */
  readonly into?: Image;
  /** The optional outputs to make. */
  readonly outputs?: readonly string[];
  /** The names of the files that outputs will go to. */
  readonly outputFiles?: Readonly<Record<string, string>>;
  /** The folder against which file names resolve. Default: the working folder. */
  readonly folder?: string;
  /** Values for the formats' own options, such as `maxPixels`. */
  readonly formatOptions?: Readonly<Record<string, unknown>>;
  readonly onProgress?: (progress: Progress) => void;
}

const OTHER_OPTIONS = new Set([
  'signal',
  'into',
  'outputs',
  'outputFiles',
  'folder',
  'formatOptions',
  'onProgress',
]);

/** Checks the options, and refuses any that it does not know. */
export function placementOptionsOf(options: JobOptions): PlacementOptions {
  const given: Record<string, unknown> = {};
  for (const name of Object.keys(options) as (keyof JobOptions)[]) {
    if (!OTHER_OPTIONS.has(name)) given[name] = options[name];
  }
  return parseRepeatedParameters(
    'run',
    placementSchema,
    given,
    '"stripline run --help" lists the options.',
  );
}
