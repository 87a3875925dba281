import { z } from 'zod';
import type { Image } from '../data/image.ts';
import type { PlacementOptions } from '../sdk/backend.ts';
import type { Progress } from '../sdk/operation.ts';
import { LastCall, type Values } from './last-call.ts';
import { parseParameters } from './parameters.ts';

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

const last = new LastCall<PlacementOptions>();

/** Checks the options, and refuses any that it does not know. */
export function placementOptionsOf(options: JobOptions): PlacementOptions {
  const known = last.recall(options as Values, OTHER_OPTIONS);
  if (known) return known;
  const given = Object.fromEntries(
    Object.entries(options).filter(([name]) => !OTHER_OPTIONS.has(name)),
  );
  const hint = '"stripline run --help" lists the options.';
  return last.keep(given, Object.freeze(parseParameters('run', placementSchema, given, hint)));
}
