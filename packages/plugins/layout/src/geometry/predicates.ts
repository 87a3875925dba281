// Exact tests on points with whole coordinates.

import { orient2d } from 'robust-predicates';

/** Positive if c lies to the left of the line from a to b, negative if to the right, else 0. */
export function side(ax: number, ay: number, bx: number, by: number, cx: number, cy: number) {
  return -orient2d(ax, ay, bx, by, cx, cy);
}

/** Whether the closed segments ab and cd share a point. */
export function segmentsMeet(
  ax: number,
  ay: number,
  bx: number,
  by: number,
  cx: number,
  cy: number,
  dx: number,
  dy: number,
): boolean {
  if (Math.max(ax, bx) < Math.min(cx, dx) || Math.max(cx, dx) < Math.min(ax, bx)) return false;
  if (Math.max(ay, by) < Math.min(cy, dy) || Math.max(cy, dy) < Math.min(ay, by)) return false;
  return (
    side(ax, ay, bx, by, cx, cy) * side(ax, ay, bx, by, dx, dy) <= 0 &&
    side(cx, cy, dx, dy, ax, ay) * side(cx, cy, dx, dy, bx, by) <= 0
  );
}

/** How often a ring, as x, y pairs, winds anticlockwise round a point that is not on it. */
export function windingNumber(ring: ArrayLike<number>, x: number, y: number): number {
  let winding = 0;
  for (let from = ring.length - 2, to = 0; to < ring.length; from = to, to += 2) {
    const rises = ring[to + 1] > y;
    if (rises === ring[from + 1] > y) continue;
    const turn = side(ring[from], ring[from + 1], ring[to], ring[to + 1], x, y);
    if (rises && turn > 0) winding++;
    if (!rises && turn < 0) winding--;
  }
  return winding;
}
