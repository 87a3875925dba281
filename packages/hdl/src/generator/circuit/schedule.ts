// Gives each value its clock and its unit. Clocks count from the step that takes a frame's first
// word, to where the value has its first item.

import { lookUp, remember, times } from '@stripline/core/sdk';
import { depthOf, levelsOf, MEMORY_LEVELS } from './timing.ts';
import { classesOf } from './units.ts';
import { isTimeless, type Read, type Value } from './value.ts';

/** From here up, a delay is likely to be a RAM. */
export const LONG_DELAY = 16;

/** Values that take turns, by their clock within the interval. */
export type Unit = Map<number, Value>;

export interface Timing {
  readonly start: number;
  /** The first clock in which a register has it. */
  readonly ready: number;
}

export interface Schedule {
  readonly interval: number;
  readonly timings: ReadonlyMap<Value, Timing>;
  /** Those with more than one value. */
  readonly units: readonly Unit[];
}

/**
 * The steps that each value waits for its window to fill. All wait as long as they can, so that the
 * long delays fall on the few planes that windows read.
 */
function lagsOf(values: readonly Value[]): Map<Value, number> {
  const lags = new Map<Value, number>();
  let least = 0;
  for (const reader of values.toReversed()) {
    const own = remember(lags, reader, () => 0);
    least = Math.min(least, own);
    for (const { value, ahead } of reader.reads) {
      lags.set(value, Math.min(lags.get(value) ?? Infinity, own - ahead));
    }
  }
  const lagOf = (value: Value): number =>
    value.kind === 'input' ? 0 : lookUp(lags, value) - least;
  return new Map(values.map((value) => [value, lagOf(value)]));
}

/** How many clocks each value could wait without delaying the output, given enough units. */
function slacksOf(values: readonly Value[]): Map<Value, number> {
  const clocksOf = (value: Value): number => depthOf(value) ?? 1;
  const [before, after] = [new Map<Value, number>(), new Map<Value, number>()];
  for (const value of values) {
    const ends = value.reads.map((read) => lookUp(before, read.value) + clocksOf(read.value));
    before.set(value, Math.max(0, ...ends));
  }
  for (const value of values.toReversed()) {
    const rest = remember(after, value, () => 0) + clocksOf(value);
    for (const read of value.reads) {
      after.set(read.value, Math.max(after.get(read.value) ?? 0, rest));
    }
  }
  const through = (it: Value): number => lookUp(before, it) + clocksOf(it) + lookUp(after, it);
  const longest = values.map(through).reduce((a, b) => Math.max(a, b));
  return new Map(values.map((value) => [value, longest - through(value)]));
}

interface Request {
  readonly values: readonly Value[];
  readonly lags: ReadonlyMap<Value, number>;
  readonly interval: number;
  readonly levelsPerClock: number;
}

/** In clocks after the value's lag. `levels` is how far into its clock the result settles. */
interface Placing extends Timing {
  readonly levels: number;
}

class ListScheduler {
  readonly placings = new Map<Value, Placing>();
  readonly pools = new Map<Value, Unit[]>();
  readonly #lags: ReadonlyMap<Value, number>;
  readonly #interval: number;
  readonly #levelsPerClock: number;
  readonly #releases: ReadonlyMap<Value, number>;

  constructor(request: Request, releases: ReadonlyMap<Value, number> = new Map()) {
    const { values, interval } = request;
    this.#lags = request.lags;
    this.#interval = interval;
    this.#levelsPerClock = request.levelsPerClock;
    this.#releases = releases;
    for (const members of classesOf(values)) {
      const pool = times(Math.ceil(members.length / interval), (): Unit => new Map());
      if (pool.length < members.length) for (const member of members) this.pools.set(member, pool);
    }
    this.#placeAll(values);
  }

  /** Values that need a unit go by least slack, and then in their order. The rest go at once. */
  #placeAll(values: readonly Value[]): void {
    const slacks = slacksOf(values);
    let waiting = values;
    while (waiting.length > 0) {
      let next: Value | undefined;
      for (const value of waiting) {
        if (!value.reads.every((read) => this.placings.has(read.value))) continue;
        if (!this.pools.has(value)) this.#place(value);
        else if (!next || lookUp(slacks, value) < lookUp(slacks, next)) next = value;
      }
      if (next) this.#place(next);
      waiting = waiting.filter((value) => !this.placings.has(value));
    }
  }

  #place(value: Value): void {
    const interval = this.#interval;
    const pool = this.pools.get(value);
    const depth = depthOf(value);
    // Logic ahead of a shared unit could close a loop through its switches.
    let { start, levels } = this.#earliest(value, !pool && depth === undefined);
    if (value.kind === 'input') start = interval - 1;
    const isFree = (clock: number): boolean =>
      value.kind === 'output'
        ? clock % interval === interval - 1
        : !pool || pool.some((unit) => !unit.has(clock % interval));
    for (; !isFree(start); start++) levels = levelsOf(value);
    if (pool) this.#bind(value, pool, start % interval);
    // With an interval, a pipelined unit's result is there for one clock only, and must be caught.
    const ready = start + (depth === undefined ? 1 : depth + Math.min(1, interval - 1));
    const chains = depth === undefined && value.kind !== 'input';
    const switching = pool ? 1 + Math.log2(interval) / 2 : 0;
    this.placings.set(value, { start, ready, levels: chains ? levels + switching : Infinity });
  }

  /** A value may share a clock with its operands, if all their logic fits in it. */
  #earliest(value: Value, mayChain: boolean): Omit<Placing, 'ready'> {
    const reads = value.reads.filter((read) => !isTimeless(read.value));
    const placingOf = (read: Read): Placing => lookUp(this.placings, read.value);
    const waitOf = ({ value: source, ahead }: Read): number =>
      lookUp(this.#lags, value) - ahead - lookUp(this.#lags, source);
    const levelsAt = (clock: number): number => {
      const arrivals = reads.map((read) => {
        if (placingOf(read).ready <= clock) {
          return waitOf(read) >= LONG_DELAY && !read.value.isSteady ? MEMORY_LEVELS : 0;
        }
        return waitOf(read) === 0 ? placingOf(read).levels : Infinity;
      });
      return Math.max(0, ...arrivals) + levelsOf(value);
    };
    const release = Math.max(this.#interval, this.#releases.get(value) ?? 0);
    const start = Math.max(release, ...reads.map((read) => placingOf(read).ready));
    const chained = mayChain && start > release ? levelsAt(start - 1) : Infinity;
    const fits = chained <= this.#levelsPerClock || (levelsOf(value) === 0 && chained < Infinity);
    return fits ? { start: start - 1, levels: chained } : { start, levels: levelsAt(start) };
  }

  /** Prefers a unit that is wired to the same operands already, and then one of a like width. */
  #bind(value: Value, pool: readonly Unit[], slot: number): void {
    const costOf = (unit: Unit): number => {
      const others = [...unit.values()];
      const wired = value.reads.filter((read, side) =>
        others.some(({ reads }) => reads[side].value === read.value),
      );
      const widest = Math.max(...others.map(({ bits }) => bits));
      return (others.length > 0 ? Math.abs(widest - value.bits) : 2) - value.bits * wired.length;
    };
    const free = pool.filter((unit) => !unit.has(slot));
    free.reduce((best, unit) => (costOf(unit) < costOf(best) ? unit : best)).set(slot, value);
  }
}

/** The pixels of one window become real together, since an integer is cheaper to delay. */
function conversionReleases({ values, lags }: Request, first: ListScheduler): Map<Value, number> {
  const followsReal = new Set<Value>();
  const latest = new Map<number, number>();
  const conversions: Value[] = [];
  for (const value of values) {
    const isLater = value.reads.some((read) => followsReal.has(read.value));
    if (isLater || value.kind === 'real') followsReal.add(value);
    if (isLater || value.kind !== 'real' || value.operator !== 'fromInteger') continue;
    const lag = lookUp(lags, value);
    conversions.push(value);
    latest.set(lag, Math.max(latest.get(lag) ?? 0, lookUp(first.placings, value).start));
  }
  return new Map(conversions.map((value) => [value, lookUp(latest, lookUp(lags, value))]));
}

export function schedule(
  values: readonly Value[],
  interval: number,
  levelsPerClock: number,
): Schedule {
  const request = { values, lags: lagsOf(values), interval, levelsPerClock };
  const first = new ListScheduler(request);
  const releases = interval === 1 ? conversionReleases(request, first) : new Map<Value, number>();
  const { placings, pools } = releases.size > 0 ? new ListScheduler(request, releases) : first;
  const timings = [...placings].map(([value, { start, ready }]): [Value, Timing] => {
    const lag = interval * lookUp(request.lags, value);
    return [value, { start: lag + start, ready: lag + ready }];
  });
  const units = [...new Set(pools.values())].flat().filter(({ size }) => size > 1);
  return { interval, timings: new Map(timings), units };
}
