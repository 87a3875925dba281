import type { Chip } from '../../flow/chips.ts';
import type { BoardProfile } from '../../flow/profile.ts';

/** `logic` is an ECP5's look-up tables, or an iCE40's cells. */
export const RESOURCE_NAMES = ['logic', 'multipliers', 'blockRams'] as const;

export type ResourceName = (typeof RESOURCE_NAMES)[number];
export type Resources = Readonly<Record<ResourceName, number>>;
/** What one part takes. It may be a fraction, since only sums are rounded. */
export type Cost = Partial<Resources>;

export const RESOURCE_WORDS: Readonly<Record<ResourceName, string>> = {
  logic: 'logic cells',
  multipliers: 'multiplier blocks',
  blockRams: 'block RAMs',
};

/** The depth and width of each shape that a block RAM can take. */
const RAM_SHAPES = {
  ice40: [
    [256, 16],
    [512, 8],
    [1024, 4],
    [2048, 2],
  ],
  ecp5: [
    [512, 36],
    [1024, 18],
    [2048, 9],
    [4096, 4],
    [8192, 2],
    [16_384, 1],
  ],
} as const;

/** The shell's logic, from routed boards less what they hold. */
const SHELL_LOGIC = {
  ice40: { uart: 1550, fifo: 1750 },
  ecp5: { uart: 1260, fifo: 1500 },
} as const;

export function totalOf(parts: readonly Cost[]): Resources {
  const total = (name: ResourceName): number =>
    Math.round(parts.reduce((sum, part) => sum + (part[name] ?? 0), 0));
  return {
    logic: total('logic'),
    multipliers: total('multipliers'),
    blockRams: total('blockRams'),
  };
}

export function blockBitsOf({ family }: Chip): number {
  const [[depth, width]] = RAM_SHAPES[family];
  return depth * width;
}

export function blockRamsFor(depth: number, bits: number, { family }: Chip): number {
  const counts = RAM_SHAPES[family].map(([rows, width]) =>
    Math.ceil((Math.ceil(depth / rows) * bits) / width),
  );
  return Math.min(...counts);
}

export function capacityOf(chip: Chip): Resources {
  const { logicCells, multipliers, blockRamBits } = chip;
  return { logic: logicCells, multipliers, blockRams: blockRamBits / blockBitsOf(chip) };
}

/** The link's end of a board, with its buffers for requests, replies and framing. */
export function shellOf({ chip, link }: BoardProfile): Resources {
  const blockRams =
    blockRamsFor(link.bufferBytes, 9, chip) +
    blockRamsFor(1024, 8, chip) +
    blockRamsFor(512, 8, chip);
  return { logic: SHELL_LOGIC[chip.family][link.kind], multipliers: 0, blockRams };
}
