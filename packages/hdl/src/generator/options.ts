import { type Approximation, approximationOf, parseParameters } from '@stripline/core';
import { inputError, z } from '@stripline/core/sdk';
import { kebabCase } from '@stripline/core/text';
import { type BoardProfile, loadProfile } from '../flow/profile.ts';

/** The tallest frame of a core that takes its height at run time. */
export const MOST_ROWS = 8192;
export const MOST_LANES = 32;

const limit = (units: string): z.ZodOptional<z.ZodInt> =>
  z.int().min(0).optional().describe(`The most ${units}`);

export const CORE_FLAGS = z.object({
  width: z.int().min(1).max(16_384).describe('Pixels in a row'),
  height: z.int().min(1).max(16_384).optional().describe('Rows in a frame; by default, a port'),
  channels: z.int().min(1).max(16).default(1).describe('Of each input'),
  type: z.enum(['u8', 'u16', 's16', 's32']).default('u8').describe('Of each input'),
  inputs: z.int().min(1).max(16).optional().describe('How many images; by default, those required'),
  board: z.string().optional().describe('A profile or a board file'),
  clock: z
    .number()
    .min(1)
    .max(500)
    .optional()
    .describe("MHz to pipeline for; by default the board's, or 75"),
  ii: z.int().min(1).max(1024).optional().describe('Clocks for each word; operators take turns'),
  maxMultipliers: limit('multipliers'),
  maxAdders: limit('adders'),
  maxSubtractors: limit('subtractors'),
  lanes: z.int().min(1).max(MOST_LANES).optional().describe('Pixels in a word'),
  memoize: z
    .int()
    .min(1)
    .max(32)
    .optional()
    .describe('Look windows up by so many top bits of each pixel'),
  memoEntries: z.int().min(1).optional().describe('The size of that table (default 1024)'),
  format: z.string().optional().describe('Of real-valued stages, such as "float(10,5)"'),
  phases: z.boolean().default(false).describe('Let window stages take turns with the line buffers'),
  maxRamBits: limit('bits of RAM'),
  runtime: z
    .array(z.string())
    .default([])
    .describe('Parameters that become ports, with commas between'),
  points: z
    .int()
    .min(1)
    .max(65_535)
    .optional()
    .describe('Also give the places of so many pixels that are not 0'),
});

/** The flags of `hdl generate`. */
export type CoreFlags = z.output<typeof CORE_FLAGS>;

/** Flags as the user wrote them. */
export type GivenFlags = Readonly<Record<string, unknown>>;

export interface CoreOptions extends Approximation {
  readonly flags: CoreFlags;
  readonly profile: BoardProfile | undefined;
}

/** A request that no core can meet. */
export function impossible(message: string, hint: string): Error {
  return inputError('impossible-core', message, hint);
}

function checkCombination({ memoize, ii = 1, lanes, phases, runtime, ...rest }: CoreFlags): void {
  const isMemoized = memoize !== undefined;
  const hasRuntime = runtime.length > 0;
  const isWide = isMemoized || (lanes ?? 1) > 1;
  const clashes: [boolean, string, string][] = [
    [isMemoized && ii > 1, '--memoize', '--ii'],
    [isMemoized && (lanes ?? 2) !== 2, '--memoize, which has two lanes,', '--lanes'],
    [isMemoized && phases, '--memoize', '--phases'],
    [isMemoized && hasRuntime, '--memoize', '--runtime'],
    [phases && hasRuntime, '--phases', '--runtime'],
    [rest.points !== undefined && isWide, '--points', isMemoized ? '--memoize' : '--lanes'],
    [rest.points !== undefined && phases, '--points', '--phases'],
  ];
  const [, first, second] = clashes.find(([clash]) => clash) ?? [];
  if (first) throw impossible(`${first} does not go with ${second}.`, `Leave out ${second}.`);
}

/** Checks the flags. Those that are `undefined` take their defaults. */
export function parseCoreOptions(given: GivenFlags): CoreOptions {
  const hint = '"stripline hdl generate --help" describes each option.';
  const flags = parseParameters('hdl', CORE_FLAGS, given, hint);
  checkCombination(flags);
  const profile = flags.board === undefined ? undefined : loadProfile(flags.board);
  return { flags, profile, ...approximationOf(flags) };
}

/** Flags as they are typed in a shell. */
export function flagWords(flags: GivenFlags): string {
  const words = Object.entries(flags).flatMap(([name, value]) => {
    const flag = `--${kebabCase(name)}`;
    const text = [value].flat().join();
    if (value === false || text === '') return [];
    return value === true ? flag : `${flag} ${/^[\w.,/-]+$/.test(text) ? text : `"${text}"`}`;
  });
  return words.join(' ');
}
