// Compiled code knows nothing of heights, strips or rings. It runs a list of commands, each of
// which makes one row. A command is a header and then, for each write and each source of its loop,
// a region and an offset within it. All are 32-bit words.

export const HEADER = { loop: 0, bytes: 1, x: 2, y: 3, width: 4 } as const;
export const HEADER_WORDS = 5;

/** Indices in the table of base pointers. External `n` is region `externals + n`. */
export const REGIONS = { scratch: 0, constants: 1, externals: 2 } as const;

export const POINTER_BYTES = 8;
export const ALIGNMENT = 64;

export function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}
