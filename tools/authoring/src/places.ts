import type { PlacementOptions } from '@stripline/core/sdk';
import { findProgram } from '@stripline/hdl';

/** The places where a kernel can run with no hardware, and the options that put it there. */
export const PLACES = {
  reference: { backend: 'reference' },
  wasm: { backend: 'cpu', tier: 'wasm' },
  native: { backend: 'cpu', tier: 'native' },
  board: { backend: 'board', board: 'sim' },
} as const satisfies Record<string, PlacementOptions>;

/** The name of one of `PLACES`. */
export type Place = keyof typeof PLACES;

/** Whether a command is installed, for tests that must skip without it. */
export function hasTool(command: string): boolean {
  return findProgram(command) !== undefined;
}

/** Whether the native tier has a C compiler. */
export function hasCompiler(): boolean {
  return hasTool(process.env.CC || 'cc');
}
