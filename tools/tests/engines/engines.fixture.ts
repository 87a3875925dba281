// Engines on their own, with no shell or link, in place of a board.

import { createBoardPlugin } from '@stripline/driver/plugin';
import { loadProfile, simulateEngine } from '@stripline/hdl';
import { defineBackend } from 'stripline/sdk';
import { Random, TestBench } from 'stripline/testing';

/** An engine that has these parameters on any chip. */
export function inShape(engine, shape, streamWidths = {}) {
  const parameters = Object.entries(shape).map(([name, value]) => [name, () => value]);
  return { ...engine, ...streamWidths, parameters: Object.fromEntries(parameters) };
}

/** A bench whose `board` is the engine's first kernel at a simulated port. */
export function benchAt(port, { kernels: [{ run }] }, ...plugins) {
  const board = defineBackend({
    name: 'board',
    preference: 20,
    offerGraph: () => ({ reason: 'it runs one kernel', hint: '' }),
    offerKernel: (_, input) => ({ how: 'its port', estimatedMs: 0, run: () => run(input, port) }),
  });
  return TestBench.open(...plugins, { name: createBoardPlugin().name, backends: [board] });
}

/** A test may set the port's `stripRows`, and `stalls`: the clocks of 100 in which a stream pauses. */
export async function bareBench(plugin, shape, streamWidths) {
  const engine = inShape(plugin.engines[0], shape, streamWidths);
  const random = new Random(1);
  const pauses = () => random.integer(1, 100) <= port.stalls;
  const port = { ...(await simulateEngine(engine, loadProfile().chip, { pauses })), stalls: 0 };

  /** All the clocks of some work, and those in which the engine was busy. */
  async function clocksOf(work) {
    const before = { ...port.totals };
    await work();
    const { clocks, busyClocks } = port.totals;
    return { all: clocks - before.clocks, busy: busyClocks - before.busyClocks };
  }
  return { port, clocksOf, bench: await benchAt(port, engine, plugin) };
}
