import { readdirSync, readFileSync } from 'node:fs';
import { inputError, z } from '@stripline/core/sdk';

const BOARDS = new URL('../../assets/boards/', import.meta.url);

export const DEFAULT_PROFILE = 'icebreaker';

const word = z.string().regex(/^\w+$/);

const profileSchema = z.object({
  name: z.string(),
  title: z.string(),
  chip: z.object({
    family: z.literal('ice40'),
    device: word,
    package: word,
    logicCells: z.int(),
    multipliers: z.int(),
    blockRamBits: z.int(),
    bulkRamBits: z.int(),
  }),
  oscillatorMhz: z.number().positive(),
  clockMhz: z.number().positive(),
  /** `rx` and `tx` are as the FPGA sees them. */
  pins: z.object({ oscillator: word, rx: word, tx: word }),
});

/** A board: its chip, clock and pins. */
export type BoardProfile = z.output<typeof profileSchema>;

export function profileNames(): string[] {
  return readdirSync(BOARDS).map((file) => file.replace(/\.json$/, ''));
}

export function loadProfile(name: string = DEFAULT_PROFILE): BoardProfile {
  const names = profileNames();
  if (!names.includes(name)) {
    const hint = `Choose from ${names.join(', ')}.`;
    throw inputError('unknown-profile', `There is no board profile "${name}".`, hint);
  }
  return profileSchema.parse(JSON.parse(readFileSync(new URL(`${name}.json`, BOARDS), 'utf8')));
}
