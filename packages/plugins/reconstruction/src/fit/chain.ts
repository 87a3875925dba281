// Simplifies a ring of runs. A few in a row are dropped, or replaced by one, wherever that leaves
// fewer corners. That squares rounded corners, and joins runs that noise has parted.

import {
  advanceOf,
  areParallel,
  isDiagonal,
  offsetOf,
  rightOf,
  stepLength,
} from '../geometry/directions.ts';
import { Band, lengthOf } from './band.ts';
import { Joiner, type Joint, runsForwards } from './joints.ts';
import { KEPT, type Run, runAlong } from './runs.ts';
import type { Samples } from './samples.ts';

const LONGEST_WINDOW = 4;
const FEWEST_RUNS = 3;
/** A broken rule costs more than any corners that mending it could add. */
const FAULT_COST = 100;

export class Link {
  readonly run: Run;
  /** To the next run. */
  joint: Joint;
  previous: Link = this;
  next: Link = this;
  isRemoved = false;

  constructor(run: Run, joint: Joint) {
    this.run = run;
    this.joint = joint;
  }

  get isSound(): boolean {
    return this.joint.isSound && runsForwards(this.previous.joint, this.run, this.joint);
  }
}

/** `joints` has one before the first run, and one after each. The outermost two are not counted. */
function costOf(runs: readonly Run[], joints: readonly Joint[]): number {
  let cost = 0;
  runs.forEach((run, at) => {
    if (!runsForwards(joints[at], run, joints[at + 1])) cost += FAULT_COST;
    if (at > 0) cost += joints[at].corners.length + (joints[at].isSound ? 0 : FAULT_COST);
  });
  return cost;
}

function connect(links: readonly Link[]): void {
  for (let at = 1; at < links.length; at++) {
    links[at - 1].next = links[at];
    links[at].previous = links[at - 1];
  }
}

export class Chain {
  readonly #samples: Samples;
  readonly #directions: readonly number[];
  readonly #joiner: Joiner;
  #head: Link;
  #count: number;

  constructor(samples: Samples, directions: readonly number[], runs: readonly Run[]) {
    this.#samples = samples;
    this.#directions = directions;
    const joiner = new Joiner(samples, directions);
    this.#joiner = joiner;
    const links = runs.map((run, at) => {
      const next = runs[(at + 1) % runs.length];
      return new Link(run, joiner.join(run, next) ?? joiner.joinNeighbours(run, next));
    });
    connect([...links, links[0]]);
    [this.#head, this.#count] = [links[0], links.length];
  }

  get links(): Link[] {
    return this.#window(this.#head, this.#count);
  }

  /** Short runs go first, and small changes before large ones. */
  simplify(): void {
    const length = ({ run }: Link): number =>
      run.direction === KEPT ? 0 : lengthOf(this.#samples, run);
    for (let longest = 1; longest <= LONGEST_WINDOW; longest++) {
      const due = this.links.sort((a, b) => length(b) - length(a));
      for (let link = due.pop(); link; link = due.pop()) {
        const before = link.previous;
        if (link.isRemoved || !this.#improveAt(link, longest)) continue;
        due.push(before.previous, before, before.next.next, before.next);
      }
    }
  }

  /** Moves each run outwards by a fraction of its room, or by as much of that as its corners bear. */
  fatten(fraction: number): void {
    if (this.#count < FEWEST_RUNS) return;
    for (const link of this.links) {
      if (link.run.direction === KEPT) continue;
      for (let bias = Math.floor(fraction * this.#roomOutside(link.run)); bias > 0; bias >>= 1) {
        if (this.#replace([link], [{ ...link.run, offset: link.run.offset + bias }], 0)) break;
      }
    }
  }

  /** A square corner moves √2 times as far as its sides. */
  #roomOutside({ first, steps, direction, offset }: Run): number {
    let room = Infinity;
    for (let at = first; at <= first + steps; at++) {
      const limit = this.#samples.limit(at, rightOf(direction)) * stepLength(direction);
      room = Math.min(
        room,
        offsetOf(direction, this.#samples.point(at)) + limit / Math.SQRT2 - offset,
      );
    }
    return room;
  }

  #window(first: Link, size: number): Link[] {
    const links = [first];
    while (links.length < size) links.push(links[links.length - 1].next);
    return links;
  }

  #improveAt(first: Link, longest: number): boolean {
    for (let size = 1; size <= Math.min(longest, this.#count - 2); size++) {
      const window = this.#window(first, size);
      if (window[size - 1].run.direction === KEPT) return false;
      if (this.#count - size >= FEWEST_RUNS && this.#replace(window, [], 1)) return true;
      for (const run of this.#substitutes(window)) if (this.#replace(window, [run], 1)) return true;
    }
    return false;
  }

  /** Single runs that could stand for a window of them. */
  *#substitutes(window: readonly Link[]): Generator<Run> {
    const samples = this.#samples;
    const [head, tail] = [window[0], window[window.length - 1]];
    const isPlain = head.previous.joint.corners.length + tail.joint.corners.length === 2;
    if (head === tail && isPlain && head.isSound) return;
    const { first } = head.run;
    const steps = ((tail.run.first - first + samples.count) % samples.count) + tail.run.steps;
    const [from, to] = [samples.point(first), samples.point(first + steps)];
    for (const direction of this.#directions) {
      const drift = Math.abs(offsetOf(direction, to) - offsetOf(direction, from));
      if (advanceOf(direction, to) - advanceOf(direction, from) <= drift / 2) continue;
      const band = Band.of(samples, { first, steps, direction });
      if (!band) continue;
      const run = runAlong(samples, { first, steps, direction }, band);
      yield run;
      // Opposite diagonals cross on the grid only if their offsets have equal parity.
      const crossesDiagonal = [head.previous, tail.next].some(
        ({ run: other }) => isDiagonal(other.direction) && !areParallel(other.direction, direction),
      );
      if (!isDiagonal(direction) || !crossesDiagonal) continue;
      yield { ...run, offset: band.clamp(run.offset + (run.offset < band.high ? 1 : -1)) };
    }
  }

  /** Makes the change if it lowers the cost by at least `gain`. */
  #replace(window: readonly Link[], runs: readonly Run[], gain: number): boolean {
    const [before, after] = [window[0].previous, window[window.length - 1].next];
    const proposed = [before.run, ...runs, after.run];
    const joints: Joint[] = [];
    for (let at = 1; at < proposed.length; at++) {
      const joint = this.#joiner.join(proposed[at - 1], proposed[at]);
      if (!joint) return false;
      joints.push(joint);
    }
    const present = [before, ...window, after];
    const presentCost = costOf(
      present.map(({ run }) => run),
      [before.previous.joint, ...present.map(({ joint }) => joint)],
    );
    const cost = costOf(proposed, [before.previous.joint, ...joints, after.joint]);
    if (cost > presentCost - gain) return false;
    for (const link of window) link.isRemoved = true;
    before.joint = joints[0];
    connect([before, ...runs.map((run, at) => new Link(run, joints[at + 1])), after]);
    this.#head = before;
    this.#count += runs.length - window.length;
    return true;
  }
}
