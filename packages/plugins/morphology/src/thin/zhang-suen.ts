// Zhang and Suen, "A Fast Parallel Algorithm for Thinning Digital Patterns". A pixel's fate depends
// on its neighbours alone, so one that both passes have spared rests until a neighbour is deleted.

import { times, type Work } from '@stripline/core/sdk';
import { IntList } from '../host-stages/int-list.ts';
import type { Mask } from '../masks/foreground.ts';

// A pixel's state is its lowest bit, for foreground, and these flags.
const SET = 1;
/** On the outermost ring, which is never deleted. */
const FIXED = 2;
/** In the list of pixels to look at. */
const LISTED = 4;

/** For each ring of neighbours, bit p is set if pass p deletes the pixel. */
const DELETED_BY = Uint8Array.from({ length: 256 }, (_, bits) => {
  const ring = times(8, (index) => (bits >> index) & 1);
  const [north, , east, , south, , west] = ring;
  const count = ring.reduce((total, each) => total + each);
  const rises = ring.filter((each, index) => each < ring[(index + 1) % 8]).length;
  if (count < 2 || count > 6 || rises !== 1) return 0;
  const sparedByFirst = east & south & (north | west);
  const sparedBySecond = north & west & (east | south);
  return 3 ^ (sparedByFirst | (sparedBySecond << 1));
});

/** The eight neighbours as bits, clockwise from north. */
function ringOf(states: Uint8Array, at: number, width: number): number {
  return (
    (states[at - width] & SET) |
    ((states[at - width + 1] & SET) << 1) |
    ((states[at + 1] & SET) << 2) |
    ((states[at + width + 1] & SET) << 3) |
    ((states[at + width] & SET) << 4) |
    ((states[at + width - 1] & SET) << 5) |
    ((states[at - 1] & SET) << 6) |
    ((states[at - width - 1] & SET) << 7)
  );
}

function loadStates({ width, height, data }: Mask, states: Uint8Array): void {
  for (let at = 0; at < data.length; at++) states[at] = (data[at] + 255) >> 8;
  for (let x = 0; x < width; x++) {
    states[x] |= FIXED;
    states[(height - 1) * width + x] |= FIXED;
  }
  for (let y = 0; y < height; y++) {
    states[y * width] |= FIXED;
    states[(y + 1) * width - 1] |= FIXED;
  }
}

/** The pixels that either pass would delete at the start. */
function firstCandidates(states: Uint8Array, width: number): IntList {
  const candidates = new IntList();
  for (let at = 0; at < states.length; at++) {
    if (states[at] !== SET || DELETED_BY[ringOf(states, at, width)] === 0) continue;
    states[at] |= LISTED;
    candidates.push(at);
  }
  return candidates;
}

/** Moves to `doomed` what this pass deletes, and keeps only what the other pass would. */
function judge(
  states: Uint8Array,
  width: number,
  pass: number,
  candidates: IntList,
  doomed: IntList,
): void {
  const { items, length } = candidates;
  let kept = 0;
  for (let index = 0; index < length; index++) {
    const at = items[index];
    const passes = DELETED_BY[ringOf(states, at, width)];
    if (passes === 0) states[at] = SET;
    else if ((passes >> pass) & 1) doomed.push(at);
    else items[kept++] = at;
  }
  candidates.length = kept;
}

/** Deletes the doomed pixels, and lists their resting neighbours. */
function remove(states: Uint8Array, width: number, candidates: IntList, doomed: IntList): void {
  const steps = Int32Array.of(-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1);
  while (doomed.length > 0) {
    const at = doomed.pop();
    states[at] = 0;
    for (let index = 0; index < steps.length; index++) {
      const neighbour = at + steps[index];
      if (states[neighbour] !== SET) continue;
      states[neighbour] = SET | LISTED;
      candidates.push(neighbour);
    }
  }
}

function statesToMask(states: Uint8Array): void {
  for (let at = 0; at < states.length; at++) states[at] = 255 * (states[at] & SET);
}

/** Writes the skeleton of `mask` to `skeleton`, as 0 and 255. */
export function* thinMask(mask: Mask, skeleton: Uint8Array): Work {
  loadStates(mask, skeleton);
  const candidates = firstCandidates(skeleton, mask.width);
  const doomed = new IntList();
  for (let pass = 0; candidates.length > 0; pass ^= 1) {
    yield;
    judge(skeleton, mask.width, pass, candidates, doomed);
    remove(skeleton, mask.width, candidates, doomed);
  }
  statesToMask(skeleton);
}
