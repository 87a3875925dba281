// An engine's RTL on its own, with no shell, as a back end. Its streams may stall at random.

import { createBoardPlugin } from '@stripline/driver/plugin';
import { compileDesign, loadProfile, overlayDesign, Simulation } from '@stripline/hdl';
import { defineBackend } from 'stripline/sdk';
import { Random, TestBench } from 'stripline/testing';

const MOST_SILENT_CLOCKS = 1_000_000;

/** Simulates a module of an engine, or one of `extra`'s, with other defaults for its parameters. */
export async function simulate(engine, top, { parameters = {}, extra = {} } = {}) {
  const all = overlayDesign(loadProfile(), [engine]).files;
  const own = Object.entries(all).filter(
    ([name]) => name.startsWith(engine.name) || name.startsWith('skid'),
  );
  const files = { ...Object.fromEntries(own), ...extra };
  for (const [name, value] of Object.entries(parameters)) {
    const constant = name.replaceAll(/[A-Z]/g, '_$&').toUpperCase();
    files[`${top}.v`] = files[`${top}.v`].replace(
      new RegExp(`(parameter ${constant} *= )\\d+`),
      `$1${Number(value)}`,
    );
  }
  return new Simulation(await compileDesign({ top, files }));
}

/** Control words and input words, in the order of the link. */
function transfersOf(setup, strips, inputBytes) {
  const wordsOf = (bytes) =>
    Array.from({ length: bytes.length / inputBytes }, (_, at) => ({
      data: bytes
        .subarray(at * inputBytes, (at + 1) * inputBytes)
        .reduceRight((high, low) => (high << 8n) | BigInt(low), 0n),
    }));
  const controlsOf = (words) => words.map((control) => ({ control }));
  return [
    controlsOf(setup),
    ...strips.flatMap(({ controlWords, input }) => [controlsOf(controlWords), wordsOf(input)]),
  ].flat();
}

export class BarePort {
  stripRows = undefined;
  /** The share of clocks in which each stream pauses, in percent. */
  stalls = 0;
  /** Of the latest stream: its clocks, those that were busy, and the control words taken in those. */
  counts = { clocks: 0, busy: 0, busyWrites: 0 };
  #random = new Random(1);

  constructor(simulation, shape, [inputBytes, outputBytes]) {
    Object.assign(this, { simulation, shape, inputBytes, outputBytes });
  }

  async stream(setup, source) {
    const strips = [...source];
    const transfers = transfersOf(setup, strips, this.inputBytes);
    const wanted = strips.reduce((sum, { outputBytes }) => sum + outputBytes, 0);
    const output = [];
    this.#reset();
    for (let next = 0, silence = 0; output.length < wanted; silence++) {
      if (silence > MOST_SILENT_CLOCKS) throw new Error('The engine has stopped.');
      if (this.#clock(transfers[next], output)) [next, silence] = [next + 1, 0];
    }
    for (const strip of strips) strip.commit(Uint8Array.from(output.splice(0, strip.outputBytes)));
  }

  #reset() {
    const { simulation } = this;
    for (const port of ['control_valid', 's_valid']) simulation.poke(port, 0);
    simulation.poke('rst', 1);
    simulation.tick();
    simulation.poke('rst', 0);
    this.counts = { clocks: 0, busy: 0, busyWrites: 0 };
  }

  /** Returns whether the transfer was taken. */
  #clock({ control, data } = {}, output) {
    const { simulation, counts } = this;
    const [offers, takes] = [0, 1].map(() => this.#random.integer(1, 100) > this.stalls);
    const [writes, sends] = [control, data].map((word) => offers && word !== undefined);
    simulation.poke('control_valid', Number(writes));
    simulation.poke('s_valid', Number(sends));
    simulation.poke('m_ready', Number(takes));
    if (sends) simulation.poke('s_data', data);
    if (writes) simulation.poke('control_index', control >>> 16);
    if (writes) simulation.poke('control_value', control & 0xffff);
    simulation.tick();
    const isHigh = (port) => simulation.words[simulation.indexOf(port)] === 1;
    for (let byte = 0; takes && isHigh('m_valid') && byte < this.outputBytes; byte++) {
      output.push(Number((simulation.peek('m_data') >> BigInt(8 * byte)) & 255n));
    }
    counts.clocks++;
    counts.busy += Number(isHigh('busy'));
    counts.busyWrites += Number(isHigh('busy') && writes && isHigh('control_ready'));
    return (writes && isHigh('control_ready')) || (sends && isHigh('s_ready'));
  }
}

/** A bench on which `board` is a plugin's bare engine, in any shape. */
export async function bareBench(plugin, shape, wordBytes) {
  const [engine] = plugin.engines;
  const port = new BarePort(
    await simulate(engine, engine.module, { parameters: shape }),
    shape,
    wordBytes,
  );
  const offerKernel = (_, input) => ({
    how: 'bare',
    estimatedMs: 0,
    run: () => engine.kernels[0].run(input, port),
  });
  const backends = [defineBackend({ name: 'board', offerKernel })];
  return {
    port,
    bench: await TestBench.open(plugin, { name: createBoardPlugin().name, backends }),
  };
}
