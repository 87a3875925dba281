// Edmonds's alternating trees and blossoms, driven by the events of a flooder.

import {
  type Flooder,
  FROZEN,
  GROWING,
  type Link,
  Region,
  type Regions,
  SHRINKING,
} from './regions.ts';

export type Pair = readonly [number, number];

/** The same link, as its far end sees it. */
function backTo(region: Region, { from, to }: Link): Link {
  return { region, from: to, to: from };
}

function pathToRoot(region: Region): Region[] {
  const path = [region];
  for (let link = region.parent; link; link = link.region.parent) path.push(link.region);
  return path;
}

function expectLink(link: Link | undefined): Link {
  if (!link) throw new Error('An alternating tree has lost a link.');
  return link;
}

function pairUp(region: Region, link: Link): void {
  region.mate = link;
  link.region.mate = backTo(region, link);
}

function attach(child: Region, link: Link): void {
  child.parent = link;
  link.region.children.push(child);
}

/** The links round a blossom from one member, in either direction, each with the member that it leaves. */
function roundFrom({ cycle }: Region, start: number, isForwards: boolean): Region['cycle'] {
  const turned = [...cycle.slice(start), ...cycle.slice(0, start)];
  if (isForwards) return turned;
  return turned
    .reverse()
    .map(({ member, link }) => ({ member: link.region, link: backTo(member, link) }));
}

class Matcher {
  readonly #regions: Regions;
  readonly #flooder: Flooder;
  #unmatched: number;

  constructor(regions: Regions, flooder: Flooder) {
    this.#regions = regions;
    this.#flooder = flooder;
    this.#unmatched = regions.leaves.length;
  }

  run(): void {
    for (const leaf of this.#regions.leaves) this.#setSlope(leaf, GROWING);
    while (this.#unmatched > 0) {
      const event = this.#flooder.nextEvent();
      if (event instanceof Region) this.#collapse(event);
      else this.#collide(event.from, event.to);
    }
  }

  /** A shrinking region has no radius left. A lone terminal lets its parent and its child touch. */
  #collapse(region: Region): void {
    if (region.cycle.length > 0) this.#shatter(region);
    else this.#collide(expectLink(region.mate).to, expectLink(region.parent).to);
  }

  #setSlope(region: Region, slope: number): void {
    const isNews = slope > region.slope || slope === SHRINKING;
    this.#regions.setSlope(region, slope);
    if (isNews) this.#flooder.notice(region);
  }

  #collide(from: number, to: number): void {
    const region = this.#regions.outermost(from);
    if (region.slope !== GROWING) return this.#collide(to, from);
    const link = { region: this.#regions.outermost(to), from, to };
    if (link.region.slope === FROZEN) return this.#growTree(region, link);
    const [ours, theirs] = [pathToRoot(region), pathToRoot(link.region)];
    if (ours.at(-1) === theirs.at(-1)) return this.#formBlossom(ours, theirs, link);
    this.#augment(ours);
    this.#augment(theirs);
    pairUp(region, link);
  }

  #growTree(outer: Region, link: Link): void {
    const inner = link.region;
    const mate = expectLink(inner.mate);
    attach(inner, backTo(outer, link));
    attach(mate.region, backTo(inner, mate));
    this.#setSlope(inner, SHRINKING);
    this.#setSlope(mate.region, GROWING);
  }

  /** Frees the path's first region for a new mate, by matching the root. The tree falls apart. */
  #augment(path: readonly Region[]): void {
    for (let at = 1; at < path.length; at += 2) pairUp(path[at], expectLink(path[at].parent));
    const tree = path.slice(-1);
    for (const region of tree) {
      for (const child of region.children) tree.push(child);
      region.parent = undefined;
      region.children = [];
      this.#setSlope(region, FROZEN);
    }
    this.#unmatched--;
  }

  #formBlossom(ours: Region[], theirs: Region[], link: Link): void {
    let base = link.region;
    while (ours.length > 0 && ours.at(-1) === theirs.at(-1)) {
      base = ours[ours.length - 1];
      ours.pop();
      theirs.pop();
    }
    const descent = ours.toReversed().map((child) => {
      const up = expectLink(child.parent);
      return { member: up.region, link: backTo(child, up) };
    });
    const ascent = theirs.map((member) => ({ member, link: expectLink(member.parent) }));
    const blossom = new Region(base.terminal, [
      ...descent,
      { member: ours[0] ?? base, link },
      ...ascent,
    ]);
    if (base.parent) {
      // An inner region has one child, its mate.
      base.parent.region.children = [];
      attach(blossom, base.parent);
      pairUp(blossom, base.parent);
    }
    for (const { member } of blossom.cycle) this.#setSlope(member, GROWING);
    this.#regions.enclose(blossom);
    for (const { member } of blossom.cycle) {
      for (const child of member.children) {
        if (this.#regions.outermost(child.terminal) !== blossom) {
          attach(child, { ...expectLink(child.parent), region: blossom });
        }
      }
      member.children = [];
    }
    for (const { member } of blossom.cycle) member.parent = member.mate = undefined;
    this.#regions.setSlope(blossom, GROWING);
  }

  /** The way round from its parent to its mate that has an even length stays in the tree. */
  #shatter(blossom: Region): void {
    const [up, down] = [expectLink(blossom.parent), expectLink(blossom.mate)];
    const size = blossom.cycle.length;
    this.#regions.setSlope(blossom, FROZEN);
    this.#regions.open(blossom);
    const start = this.#regions.placeIn(blossom, up.from);
    const ahead = (this.#regions.placeIn(blossom, down.from) - start + size) % size;
    const round = roundFrom(blossom, start, ahead % 2 === 0);
    const last = ahead % 2 === 0 ? ahead : size - ahead;

    up.region.children.splice(up.region.children.indexOf(blossom), 1);
    attach(round[0].member, up);
    round.forEach(({ member, link: onward }, at) => {
      const link = at === last ? down : onward;
      if (at <= last) attach(link.region, backTo(member, link));
      if (at % 2 === (at <= last ? 0 : 1)) pairUp(member, link);
    });
    round.forEach(({ member }, at) => {
      const inTree = at % 2 === 0 ? SHRINKING : GROWING;
      this.#regions.setSlope(member, at <= last ? inTree : FROZEN);
      this.#flooder.notice(member);
    });
  }
}

/** Opens the matched blossoms, down to pairs of terminals. */
function pairsOf(regions: Regions): Pair[] {
  const pairs: Pair[] = [];
  const outermost = new Set(regions.leaves.map(({ terminal }) => regions.outermost(terminal)));
  const due = [...outermost].map((region) => {
    const { from, to } = expectLink(region.mate);
    if (from < to) pairs.push([from, to]);
    return { region, matched: from };
  });
  for (const { region, matched } of due) {
    if (region.cycle.length === 0) continue;
    regions.open(region);
    const round = roundFrom(region, regions.placeIn(region, matched), true);
    due.push({ region: round[0].member, matched });
    for (let at = 1; at < round.length; at += 2) {
      const { member, link } = round[at];
      pairs.push([link.from, link.to]);
      due.push({ region: member, matched: link.from }, { region: link.region, matched: link.to });
    }
  }
  return pairs;
}

/** A perfect matching of the terminals, of the least total distance. There must be one. */
export function match(regions: Regions, flooder: Flooder): Pair[] {
  new Matcher(regions, flooder).run();
  return pairsOf(regions);
}
