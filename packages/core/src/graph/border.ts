import type { Border } from './node.ts';

/** The position that `position` stands for on a line of `length`, or -1 if it stands for none. */
export function resolveBorder(position: number, length: number, border: Border): number {
  if (position >= 0 && position < length) return position;
  if (border === 'zero' || border === 'skip') return -1;
  if (border === 'replicate' || length === 1) return position < 0 ? 0 : length - 1;
  const period = 2 * (length - 1);
  const phase = Math.abs(position) % period;
  return phase < length ? phase : period - phase;
}
