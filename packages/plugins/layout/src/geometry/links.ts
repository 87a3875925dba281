// Which edge follows which, along the boundary of a region.

import type { Edges } from './edges.ts';

const NONE = -1;

export interface Links {
  readonly next: ArrayLike<number>;
  /** For an edge that shares its tail with others, a number from 1 for that point. */
  readonly junctions: Int32Array;
}

/** Positive if `after` turns left from `before`. */
export function turn(edges: Edges, before: number, after: number): number {
  return edges.sideOf(before, edges.x1[after], edges.y1[after]);
}

/** Whether one edge starts further left than another, or as far left and lower. */
export function startsBefore({ x0, y0 }: Edges, edge: number, other: number): boolean {
  return (x0[edge] - x0[other] || y0[edge] - y0[other]) < 0;
}

/** A hash table of the edges by their tails. Those that share one form a list. */
class Tails {
  readonly siblings: Int32Array;
  readonly #edges: Edges;
  readonly #slots: Int32Array;

  constructor(edges: Edges) {
    this.#edges = edges;
    this.#slots = new Int32Array(2 << (32 - Math.clz32(edges.count))).fill(NONE);
    this.siblings = new Int32Array(edges.count);
    for (let edge = 0; edge < edges.count; edge++) {
      const slot = this.#slotOf(edges.x0[edge], edges.y0[edge]);
      this.siblings[edge] = this.#slots[slot];
      this.#slots[slot] = edge;
    }
  }

  firstAt(x: number, y: number): number {
    return this.#slots[this.#slotOf(x, y)];
  }

  #slotOf(x: number, y: number): number {
    const { x0, y0 } = this.#edges;
    const slots = this.#slots;
    const mixed = Math.imul(x, 0x9e37_79b1) ^ Math.imul(y, 0x85eb_ca6b);
    let slot = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2_ae35) >>> (Math.clz32(slots.length) + 1);
    while (slots[slot] !== NONE && (x0[slots[slot]] !== x || y0[slots[slot]] !== y)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}

function turnsFurtherLeft(edges: Edges, arriving: number, edge: number, other: number): boolean {
  const byHalf = Math.sign(turn(edges, arriving, edge)) - Math.sign(turn(edges, arriving, other));
  return (byHalf || edges.sideOf(other, edges.x1[edge], edges.y1[edge])) > 0;
}

/** At a junction the sharpest left turn hugs the inside, and so keeps apart pieces that meet there. */
export function link(edges: Edges): Links {
  const tails = new Tails(edges);
  const next = new Int32Array(edges.count);
  const junctions = new Int32Array(edges.count);
  for (let edge = 0; edge < edges.count; edge++) {
    const first = tails.firstAt(edges.x1[edge], edges.y1[edge]);
    next[edge] = first;
    for (let other = tails.siblings[first]; other !== NONE; other = tails.siblings[other]) {
      junctions[first] = junctions[other] = first + 1;
      if (turnsFurtherLeft(edges, edge, other, next[edge])) next[edge] = other;
    }
  }
  return { next, junctions };
}
