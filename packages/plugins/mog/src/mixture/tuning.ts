// The model's four 8-bit registers, as users give them and as the kernel takes them.

import { z } from '@stripline/core/sdk';

/** How each setting becomes its register, and the settings that fit. */
const REGISTERS = {
  alpha: { encode: (rate: number) => 256 * rate, span: '0.002 to 0.998' },
  beta: { encode: (rate: number) => 256 * rate, span: '0.002 to 0.998' },
  match: {
    encode: (deviations: number) => 16 * deviations * Math.abs(deviations),
    span: '0.18 to 3.99',
  },
  threshold: { encode: (share: number) => 256 * share, span: '0.002 to 0.998' },
};

/** In users' units, or as registers: 256 alpha, 256 beta, 16 match^2 and 256 threshold. */
export type Tuning = Readonly<Record<keyof typeof REGISTERS, number>>;

export const TUNING_NAMES = Object.keys(REGISTERS) as (keyof Tuning)[];

const encode = (name: keyof Tuning, value: number): number =>
  Math.round(REGISTERS[name].encode(value));

export function registersOf({ alpha, beta, match, threshold }: Tuning): Tuning {
  return {
    alpha: encode('alpha', alpha),
    beta: encode('beta', beta),
    match: encode('match', match),
    threshold: encode('threshold', threshold),
  };
}

export function settingOf(name: keyof Tuning): z.ZodOptional<z.ZodNumber> {
  const fits = (value: number): boolean => encode(name, value) >= 1 && encode(name, value) <= 255;
  return z
    .number()
    .refine(fits, `must be from ${REGISTERS[name].span}, to fit its 8-bit register`)
    .optional();
}

const CHANGES_FORM = 'must be like "100:alpha=0.1,match=3;150:alpha=0.02"';

/** Text of another form gives a frame that is not a number. */
function parseChange(given: string): Record<string, number> {
  const [frame, ...settings] = given.split(/[:,]/).map((part) => part.trim());
  const pairs = settings.map((setting) => setting.split(/\s*=\s*/));
  const isSetting = (pair: readonly string[]): boolean =>
    pair.length === 2 && Object.hasOwn(REGISTERS, pair[0]);
  if (pairs.length === 0 || !pairs.every(isSetting)) return { frame: Number.NaN };
  const values = pairs.map(([name, value]) => [name, Number(value)] as const);
  return { ...Object.fromEntries(values), frame: Number(frame) };
}

const change = z.strictObject(
  {
    frame: z.number().refine((frame) => Number.isInteger(frame) && frame >= 1, CHANGES_FORM),
    alpha: settingOf('alpha'),
    beta: settingOf('beta'),
    match: settingOf('match'),
    threshold: settingOf('threshold'),
  },
  CHANGES_FORM,
);

export type Change = z.output<typeof change>;

/** New settings from given frames on, as text or as `[{ frame: 100, alpha: 0.1 }]`. */
export const changesParameter = z
  .union([z.string(), z.array(z.record(z.string(), z.number()))])
  .transform((given) => (typeof given === 'string' ? given.split(';').map(parseChange) : given))
  .refine((changes) => changes.every((each) => Object.values(each).every(Number.isFinite)), {
    message: CHANGES_FORM,
    abort: true,
  })
  .transform((changes): unknown[] => changes)
  .pipe(z.array(change));

/** The settings in force at a frame, counted from 1. */
export function tuningAt(frame: number, start: Tuning, changes: readonly Change[]): Tuning {
  return changes
    .filter((each) => each.frame <= frame)
    .toSorted((a, b) => a.frame - b.frame)
    .reduce<Tuning>((tuning, each) => ({ ...tuning, ...each }), start);
}
