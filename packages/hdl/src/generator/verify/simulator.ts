// Clocks a core's Verilog through whole frames.

import { failure, type Image, type StriplineError } from '@stripline/core/sdk';
import type { Design } from '../../overlay/verilog-text.ts';
import { compileDesign } from '../../simulator/cache.ts';
import { Simulation } from '../../simulator/simulation.ts';
import {
  packFrame,
  type PhaseRun,
  streamLength,
  unpackFrame,
  type WordLayout,
  wordsInRow,
} from '../frames.ts';
import { noiseFrom } from '../noise.ts';
import type { Setting } from '../template/template.ts';
import type { Port } from '../verilog/text.ts';

/** What the driver needs to know of a core. A manifest has all of it. */
export interface CoreInterface {
  readonly ports: readonly Port[];
  readonly lanes: number;
  readonly ii: number;
  readonly latency: number;
}

export interface FrameResult {
  readonly images: Image[];
  /** From the first word in to the last word out. */
  readonly clocks: number;
  readonly points: { readonly x: number; readonly y: number }[];
  readonly overflowed: boolean;
}

interface Stream extends WordLayout {
  readonly bytes: Uint8Array;
  /** Words in a row. */
  readonly row: number;
}

/** A table of a million entries takes this long to wipe. */
const LONGEST_WIPE = 2 ** 20;

function coreFault(cause: string): StriplineError {
  return failure(
    'core-faulty',
    `The core ${cause}.`,
    'If its files were edited, generate it again.',
  );
}

/** The eighths of its clocks in which a stream pauses, by turns, so that buffers both fill and empty. */
const PAUSED_EIGHTHS = [0, 4, 1, 6];

/** Whether a stream moves, clock after clock. */
function roughPace(seed: number, spellClocks: number): () => boolean {
  const noise = noiseFrom(seed);
  let clock = 0;
  return () => {
    const spell = Math.floor(clock++ / spellClocks);
    return noise() >>> 29 >= PAUSED_EIGHTHS[spell % PAUSED_EIGHTHS.length];
  };
}

const steadyPace = (): boolean => true;

export class CoreSimulator {
  readonly #simulation: Simulation;
  readonly #core: CoreInterface;
  readonly #at: Record<string, number>;

  private constructor(simulation: Simulation, core: CoreInterface) {
    this.#simulation = simulation;
    this.#core = core;
    this.#at = Object.fromEntries(core.ports.map(({ name }) => [name, simulation.indexOf(name)]));
    this.#set('rst', 1);
    simulation.tick();
    this.#set('rst', 0);
  }

  static async open(design: Design, core: CoreInterface): Promise<CoreSimulator> {
    const compiled = await compileDesign(design);
    const wrong = core.ports.find(({ name, bits = 1 }) => compiled.ports[name]?.bits !== bits);
    if (wrong) throw coreFault(`has no port ${wrong.name} of the width that its manifest gives`);
    return new CoreSimulator(new Simulation(compiled), core);
  }

  /** Sets a port, if the core has it. */
  #set(port: string, value: number): void {
    if (Object.hasOwn(this.#at, port)) this.#simulation.poke(port, value);
  }

  /** With `isRough`, the input has gaps and the output is held back. */
  runFrame(
    { index, inputs, outputs }: PhaseRun,
    settings: readonly Setting[],
    isRough: boolean,
  ): FrameResult {
    const { lanes, ports } = this.#core;
    const layoutOf = (port: string): WordLayout => ({
      lanes,
      wordBytes: (ports.find(({ name }) => name === port)?.bits ?? 0) / 8,
    });
    const [given, taken] = [layoutOf('s_data'), layoutOf('m_data')];
    this.#awaitIdle();
    this.#set('rows', inputs[0].height);
    this.#set('phase', index);
    for (const { port, value } of settings) this.#set(port, value);
    const source = {
      bytes: packFrame(inputs, given),
      ...given,
      row: wordsInRow(inputs[0].width, lanes),
    };
    const bytes = new Uint8Array(streamLength(outputs[0], taken));
    const sink = { bytes, ...taken, row: wordsInRow(outputs[0].width, lanes) };
    const result = this.#stream(source, sink, isRough);
    if (this.#simulation.words[this.#at.misframed]) throw coreFault('took a row to be misframed');
    return { ...result, images: unpackFrame(bytes, outputs, taken) };
  }

  #awaitIdle(): void {
    const { words, tick } = this.#simulation;
    const at = this.#at;
    [words[at.s_valid], words[at.m_ready]] = [0, 1];
    for (let clock = 0; clock <= LONGEST_WIPE + this.#patience(0); clock++) {
      tick();
      if (words[at.m_valid]) throw coreFault('gave a word that belongs to no frame');
      if (words[at.idle]) return;
    }
    throw coreFault('never came to be idle');
  }

  /** A resampling core may pass a coarse row of its raster with no transfer. */
  #patience(rowWords: number): number {
    return 4 * this.#core.latency + 2048 * this.#core.ii * (rowWords + 64);
  }

  #stream(source: Stream, sink: Stream, isRough: boolean): Omit<FrameResult, 'images'> {
    const { words, tick } = this.#simulation;
    const at = this.#at;
    const state = new Uint8Array(words.buffer);
    const offers = isRough ? roughPace(1, 64) : steadyPace;
    const accepts = isRough ? roughPace(2, 32) : steadyPace;
    const [toSend, toTake] = [source, sink].map(({ bytes, wordBytes }) => bytes.length / wordBytes);
    const points: FrameResult['points'] = [];
    let [sent, received, clocks, lastTransfer] = [0, 0, 0, 0];

    for (let clock = 0; sent < toSend || received < toTake || clock <= lastTransfer + 1; clock++) {
      if (!words[at.s_valid] && sent < toSend && offers()) {
        const from = sent * source.wordBytes;
        state.set(source.bytes.subarray(from, from + source.wordBytes), 4 * at.s_data);
        words[at.s_valid] = 1;
        words[at.s_first] = Number(sent === 0);
        words[at.s_last] = Number((sent + 1) % source.row === 0);
      }
      words[at.m_ready] = Number(accepts());
      tick();
      if (words[at.s_valid] && words[at.s_ready]) {
        [sent, words[at.s_valid], lastTransfer] = [sent + 1, 0, clock];
      }
      if (words[at.m_valid] && words[at.m_ready]) {
        this.#checkMarks(received, toTake, sink.row);
        const word = state.subarray(4 * at.m_data, 4 * at.m_data + sink.wordBytes);
        sink.bytes.set(word, received++ * sink.wordBytes);
        [clocks, lastTransfer] = [clock + 1, clock];
      }
      if (words[at.point_valid]) points.push({ x: words[at.point_x], y: words[at.point_y] });
      if (clock - lastTransfer > this.#patience(source.row)) {
        throw coreFault(`stopped after ${received} of ${toTake} words`);
      }
    }
    return { clocks, points, overflowed: words[at.point_overflow] === 1 };
  }

  #checkMarks(word: number, count: number, row: number): void {
    const { words } = this.#simulation;
    if (word >= count) throw coreFault('gave more words than a frame has');
    const isRight =
      words[this.#at.m_first] === Number(word === 0) &&
      words[this.#at.m_last] === Number((word + 1) % row === 0);
    if (!isRight) throw coreFault(`put a wrong frame or line mark on word ${word}`);
  }
}
