import type { OperationContext } from '@stripline/core/sdk';
import type { Units } from '@stripline/plugin-layout/geometry';

const MOST_REMARKS = 10;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** What an electrical check found. */
export interface Finding {
  readonly kind: 'short' | 'open' | 'floating-gate' | 'bad-device';
  readonly nets: readonly string[];
  /** In µm. */
  readonly at: readonly [x: number, y: number];
  readonly message: string;
}

export function findingAt(
  { x, y }: Point,
  units: Units,
  { kind, nets, cause }: Pick<Finding, 'kind' | 'nets'> & { cause: string },
): Finding {
  const at = [units.micrometres(x), units.micrometres(y)] as const;
  return { kind, nets, at, message: `${kind} at (${at.join(', ')}): ${cause}.` };
}

/** Shows the first few findings to someone who is not reading the whole result. */
export function announce(
  findings: readonly { message: string }[],
  context: OperationContext,
): void {
  for (const { message } of findings.slice(0, MOST_REMARKS)) context.warn(message);
  const more = findings.length - MOST_REMARKS;
  if (more > 0) context.warn(`There are ${more} more findings, which --json lists.`);
}
