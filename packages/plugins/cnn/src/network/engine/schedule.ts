// Turns passes into the engine's commands. What a sweep needs is loaded during the sweep before
// it, and the sums of a pass are drained during the pass after it.

import { packFields, times } from '@stripline/core/sdk';
import { areaOf } from '../topology.ts';
import type { EngineShape } from './engine.ts';
import { blocksPerWord, type Pass, type Plan, type Region, spanOf, wordsOf } from './plan.ts';
import { CHANNEL_BYTES, MODE, type Register } from './registers.ts';

/** The paper's two fixes. Either can be turned off, to measure its gain. */
export interface Fixes {
  readonly flexiblePrefetch: boolean;
  readonly twoBuffers: boolean;
}

export const BOTH_FIXES: Fixes = { flexiblePrefetch: true, twoBuffers: true };

/** Some of the words that a group of output channels reads. */
export interface Words {
  readonly group: number;
  readonly firstWord: number;
  readonly wordCount: number;
}

/** A map's region is in input pixels, from the corner of the padding. */
export type Load =
  | (Words & Region & { readonly kind: 'map' })
  | (Words & { readonly kind: 'weights' })
  | { readonly kind: 'channels'; readonly group: number };

/** A control word, and the input that follows it. */
export interface Command {
  readonly register: Register;
  readonly value: number;
  readonly load?: Load;
  readonly inputWords?: number;
}

/** What one of the engine's memories holds. Positions count on for ever, and addresses wrap. */
class Ring {
  readonly capacity: number;
  /** The first position that the sweep in progress reads. */
  inUse = Infinity;
  #head = 0;
  readonly #starts = new Map<string, number>();

  constructor(bits: number) {
    this.capacity = 2 ** bits;
  }

  find(key: string): number | undefined {
    return this.#starts.get(key);
  }

  disturbs(length: number): boolean {
    return this.#head + length - this.capacity > this.inUse;
  }

  place(key: string, length: number): number {
    const start = this.#head;
    this.#head += length;
    for (const [old, position] of this.#starts) {
      if (position >= this.#head - this.capacity) break;
      this.#starts.delete(old);
    }
    this.#starts.set(key, start);
    return start;
  }
}

class Scheduler {
  readonly commands: Command[] = [];
  readonly #plan: Plan;
  readonly #shape: EngineShape;
  readonly #fixes: Fixes;
  readonly #maps: Ring;
  readonly #weights: Ring;
  readonly #registers = new Map<Register, number>();
  #undrained: Pass | undefined;
  #channelsOf: number | undefined;

  constructor(plan: Plan, shape: EngineShape, fixes: Fixes) {
    [this.#plan, this.#shape, this.#fixes] = [plan, shape, fixes];
    this.#maps = new Ring(shape.mapBits);
    this.#weights = new Ring(shape.weightBits);
    const { work } = plan;
    const mode = packFields(MODE, {
      wideInputs: work.inputBytes - 1,
      wideWeights: work.weightBytes - 1,
      pools: Number(work.kind === 'pool'),
      strided: Number(work.stride > 1),
      flexiblePrefetch: Number(fixes.flexiblePrefetch),
      twoBuffers: Number(fixes.twoBuffers),
    });
    this.#set({
      mode,
      lastTap: work.size - 1,
      lastByte: work.outputBytes - 1,
      lastCopy: work.repeat ** 2 - 1,
      zeroPoint: work.zeroPoint,
    });
  }

  add(pass: Pass): void {
    const { work, wordsPerSweep } = this.#plan;
    const count = wordsOf(work, this.#shape);
    for (let firstWord = 0; firstWord < count; firstWord += wordsPerSweep) {
      const wordCount = Math.min(wordsPerSweep, count - firstWord);
      const words = { group: pass.group, firstWord, wordCount };
      const weightStart = this.#loadWeights(words);
      const mapStart = this.#loadMap(pass, words);
      this.drain();
      this.#setLoops(pass, wordCount);
      this.commands.push(
        { register: 'mapStart', value: mapStart % this.#maps.capacity },
        { register: 'weightStart', value: weightStart % this.#weights.capacity },
        { register: 'sweep', value: Number(firstWord === 0) },
      );
      [this.#maps.inUse, this.#weights.inUse] = [mapStart, weightStart];
    }
    this.#undrained = pass;
  }

  /** Sends out the last pass, if that is still to be done. */
  drain(): void {
    if (!this.#undrained) return;
    const { group } = this.#undrained;
    if (group !== this.#channelsOf) {
      const load = { kind: 'channels', group } as const;
      this.commands.push({ register: 'loadChannels', value: 0, load, inputWords: CHANNEL_BYTES });
    }
    this.commands.push({ register: 'drain', value: areaOf(this.#undrained) - 1 });
    [this.#undrained, this.#channelsOf] = [undefined, group];
  }

  #set(values: Partial<Record<Register, number>>): void {
    for (const [register, value] of Object.entries(values) as [Register, number][]) {
      if (this.#registers.get(register) !== value) this.commands.push({ register, value });
      this.#registers.set(register, value);
    }
  }

  /** A frame lies in memory a word after a word. A row has all its words together. */
  #setLoops({ width, height }: Pass, wordCount: number): void {
    const { work, dataflow } = this.#plan;
    const line = spanOf(work, width) * work.inputBytes;
    const [rowPitch, wordPitch] =
      dataflow === 'row' ? [line * wordCount, line] : [line, line * spanOf(work, height)];
    const columnJump = work.stride * work.inputBytes;
    const across = (work.size - 1) * work.inputBytes;
    const wrapped = (jump: number): number => jump & (this.#maps.capacity - 1);
    this.#set({
      lastWord: wordCount - 1,
      lastColumn: width - 1,
      lastRow: height - 1,
      columnJump: wrapped(columnJump),
      rowJump: wrapped(work.stride * rowPitch - (width - 1) * columnJump),
      lineJump: wrapped(rowPitch - across),
      wordJump: wrapped(wordPitch - (work.size - 1) * rowPitch - across),
    });
  }

  #awaitSweep(): void {
    if (this.#maps.inUse === Infinity) return;
    this.commands.push({ register: 'awaitSweep', value: 0 });
    this.#maps.inUse = this.#weights.inUse = Infinity;
  }

  #fill(ring: Ring, key: string, length: number, command: Omit<Command, 'value'>): number {
    if (ring.disturbs(length)) this.#awaitSweep();
    const start = ring.place(key, length);
    this.commands.push({ ...command, value: start % ring.capacity });
    return start;
  }

  #loadWeights(words: Words): number {
    const { work } = this.#plan;
    const key = work.kind === 'pool' ? this.#laneKey(words) : `${words.group} ${words.firstWord}`;
    const blocks = words.wordCount * blocksPerWord(work);
    const isDense = work.kind === 'dense';
    return (
      this.#weights.find(key) ??
      this.#fill(this.#weights, key, blocks, {
        register: isDense ? 'loadWeights' : 'loadDepthwise',
        load: { kind: 'weights', ...words },
        inputWords: isDense ? blocks * this.#shape.kernels : blocks,
      })
    );
  }

  /** A pool's weights only pick the group's lanes of a word. */
  #laneKey({ group }: Words): string {
    return String(group % (this.#shape.inputs / this.#shape.kernels));
  }

  #loadMap(pass: Pass, words: Words): number {
    const { work, dataflow, groupsPerTile } = this.#plan;
    const whole = {
      x: pass.x * work.stride,
      y: pass.y * work.stride,
      width: spanOf(work, pass.width),
      height: spanOf(work, pass.height),
    };
    const regions =
      dataflow === 'row'
        ? times(work.size, (row) => ({ ...whole, y: whole.y + row, height: 1 }))
        : [whole];
    const prefix = `${Math.floor(pass.group / groupsPerTile)} ${words.firstWord} ${whole.x}`;
    let loaded = 0;
    const starts = regions.map((region) => {
      const key = `${prefix} ${region.y}`;
      const known = this.#maps.find(key);
      if (known !== undefined) return known;
      // Without the first fix, just one row is fetched ahead, whatever the stride.
      if (loaded++ > 0 && !this.#fixes.flexiblePrefetch) this.#awaitSweep();
      const inputWords = areaOf(region) * words.wordCount * work.inputBytes;
      const load = { kind: 'map', ...words, ...region } as const;
      return this.#fill(this.#maps, key, inputWords, { register: 'loadMap', load, inputWords });
    });
    return starts[0];
  }
}

/** The commands for any run of a plan's passes. They assume nothing of the engine's memories. */
export function* commandsFor(
  plan: Plan,
  passes: Iterable<Pass>,
  shape: EngineShape,
  fixes: Fixes,
): Generator<Command> {
  const scheduler = new Scheduler(plan, shape, fixes);
  for (const pass of passes) {
    scheduler.add(pass);
    yield* scheduler.commands.splice(0);
  }
  scheduler.drain();
  yield* scheduler.commands;
}
