// An engine by itself in simulation, driven at its port with no shell or link in the way.

import {
  type Engine,
  type EnginePort,
  type EngineTarget,
  failure,
  type Strip,
} from '@stripline/core/sdk';
import { engineDesign } from '../overlay/design.ts';
import { shapeOn, type StreamWidths, streamWidths } from '../overlay/engine-shape.ts';
import { compileDesign } from './cache.ts';
import { Simulation } from './simulation.ts';

/** An engine that moves no word for so long has stopped. */
const MOST_IDLE_CLOCKS = 2 ** 24;

export interface PortOptions {
  /** The link that the engine's host code is to plan for. */
  readonly clocksPerByte?: number;
  readonly stripRows?: number;
  /** Asked for each stream at each clock: whether to leave a gap in the input, or stall the output. */
  pauses?(): boolean;
}

export interface SimulatedPort extends EnginePort {
  /** Every clock and byte so far, control words included. `busyClocks` is a board's `cycles`. */
  readonly totals: Record<'clocks' | 'busyClocks' | 'bytesIn' | 'bytesOut', number>;
}

type Word = { readonly control: number } | { readonly input: Uint8Array };

function* wordsOf(
  setup: readonly number[],
  strips: readonly Strip[],
  bytes: number,
): Generator<Word, undefined> {
  const parts = strips.flatMap((strip) => [strip, ...(strip.followedBy ?? [])]);
  for (const control of setup) yield { control };
  for (const { controlWords, input } of parts) {
    for (const control of controlWords) yield { control };
    for (let at = 0; at < input.length; at += bytes) {
      yield { input: input.subarray(at, at + bytes) };
    }
  }
}

class PortDriver {
  readonly totals = { clocks: 0, busyClocks: 0, bytesIn: 0, bytesOut: 0 };
  readonly #simulation: Simulation;
  readonly #widths: StreamWidths;
  readonly #pauses: () => boolean;
  readonly #bytes: Uint8Array;

  constructor(simulation: Simulation, widths: StreamWidths, pauses: () => boolean) {
    this.#simulation = simulation;
    this.#widths = widths;
    this.#pauses = pauses;
    this.#bytes = new Uint8Array(simulation.words.buffer);
  }

  stream(setup: readonly number[], strips: readonly Strip[]): void {
    this.#offer(undefined);
    this.#set('rst', 1);
    this.#simulation.tick();
    this.#set('rst', 0);
    const output = new Uint8Array(
      strips.reduce((total, { outputBytes }) => total + outputBytes, 0),
    );
    this.#exchange(wordsOf(setup, strips, this.#widths.input), output);
    let at = 0;
    for (const strip of strips) {
      strip.commit(output.subarray(at, at + strip.outputBytes));
      at += strip.outputBytes;
    }
  }

  peek(index: number): number {
    this.#set('status_index', index);
    this.#simulation.tick();
    this.#simulation.tick();
    return this.#get('status_value');
  }

  #exchange(words: Iterator<Word, undefined>, output: Uint8Array): void {
    const outputAt = 4 * this.#simulation.indexOf('m_data');
    let word = words.next().value;
    let isOffered = false;
    for (let filled = 0, idle = 0; word || filled < output.length; this.totals.clocks++) {
      // What has been offered must stay until it is taken.
      isOffered ||= !this.#pauses();
      this.#offer(isOffered ? word : undefined);
      const takes = !this.#pauses();
      this.#set('m_ready', Number(takes));
      this.#simulation.tick();
      this.totals.busyClocks += this.#get('busy');
      if (word && isOffered && this.#get('control' in word ? 'control_ready' : 's_ready')) {
        this.totals.bytesIn += 'control' in word ? 4 : word.input.length;
        [word, isOffered, idle] = [words.next().value, false, 0];
      }
      if (takes && this.#get('m_valid')) {
        output.set(this.#bytes.subarray(outputAt, outputAt + this.#widths.output), filled);
        [filled, idle] = [filled + this.#widths.output, 0];
      }
      if (++idle > MOST_IDLE_CLOCKS) {
        throw failure(
          'engine-stalled',
          'The engine has stopped.',
          "Check its strips' control words and sizes.",
        );
      }
    }
    this.#offer(undefined);
    this.totals.bytesOut += output.length;
  }

  #offer(word: Word | undefined): void {
    const isControl = word !== undefined && 'control' in word;
    this.#set('control_valid', Number(isControl));
    this.#set('s_valid', Number(word !== undefined && !isControl));
    if (isControl) {
      this.#set('control_index', word.control >>> 16);
      this.#set('control_value', word.control & 0xffff);
    } else if (word) this.#bytes.set(word.input, 4 * this.#simulation.indexOf('s_data'));
  }

  #set(port: string, value: number): void {
    this.#simulation.words[this.#simulation.indexOf(port)] = value;
  }

  #get(port: string): number {
    return this.#simulation.words[this.#simulation.indexOf(port)];
  }
}

export async function simulateEngine(
  engine: Engine,
  target: EngineTarget,
  options: PortOptions = {},
): Promise<SimulatedPort> {
  const simulation = new Simulation(await compileDesign(engineDesign(engine, target)));
  const driver = new PortDriver(
    simulation,
    streamWidths(engine, target),
    () => options.pauses?.() ?? false,
  );
  return {
    shape: shapeOn(engine, target),
    clocksPerByte: options.clocksPerByte ?? 1,
    stripRows: options.stripRows,
    boards: 1,
    totals: driver.totals,
    stream: async (setup, strips) => driver.stream(setup, [...strips]),
    peek: async (index) => driver.peek(index),
    onHost() {},
  };
}
