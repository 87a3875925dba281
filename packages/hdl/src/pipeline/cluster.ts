import { narrowestType, type Node } from '@stripline/core/passes';
import { SAMPLE_TYPES, type Size } from '@stripline/core/sdk';

/** Stages of one size that run together, in one trip over the link. */
export interface Cluster {
  readonly size: Size;
  /** Operands first. A `downsample` can only be an output. */
  readonly members: readonly Node[];
  /** What the host sends. For an `upsample` it sends the operand, and the engine adds the zeros. */
  readonly inputs: readonly Node[];
  readonly outputs: readonly Node[];
}

/** Whether the engine can make a node's value from nothing. */
export function isIntrinsic({ kind }: Node): boolean {
  return kind === 'constant' || kind === 'scalar' || kind === 'coordinate';
}

/** How a plane's samples cross the link, high byte first towards the board and low first back. */
export function wireFormatOf({ range }: Node): { bytes: number; signed: boolean } {
  const { bytes, min } = SAMPLE_TYPES[narrowestType(range)];
  return { bytes, signed: min < 0 };
}
