// Our simulator against Verilator, clock by clock, on real jobs with gaps, stalls and damage.

import { execFileSync } from 'node:child_process';
import { createBoardPlugin } from '@stripline/driver/plugin';
import { compileDesign, loadProfile, overlayDesign, Simulation } from '@stripline/hdl';
import overlay from '@stripline/hdl/plugin';
import filters from 'stripline/plugins/filters';
import morphology from 'stripline/plugins/morphology';
import { hasTool, Random, TestBench } from 'stripline/testing';
import { expect, test } from 'vitest';
import { scratchFolder } from '../product.fixture.ts';
import { verilate } from './verilate.mjs';

const folder = scratchFolder();
const random = new Random(12);
const QUIET_CLOCKS = 32;

/** A port to our simulator that records every clock's inputs and outputs, as replay.cpp has them. */
function recorder(simulation) {
  const [inputs, outputs, inbox] = [[], [], []];
  const [words, at] = [simulation.words, (port) => simulation.indexOf(port)];
  let [gaps, stalls] = [0, 0];
  const clock = (rst, heard) => {
    if (inputs.length % 2000 === 0) {
      [gaps, stalls] = [random.pick([0, 1, 7]), random.pick([0, 1, 7])];
    }
    const offers = inbox.length > 0 && !random.integer(0, gaps);
    const takes = !random.integer(0, stalls);
    const byte = offers ? inbox.shift() ^ Number(random.integer(0, 20_000) === 0) : 0;
    const given = { rst, rx_valid: offers, tx_ready: takes, rx_data: byte };
    for (const [port, value] of Object.entries(given)) words[at(port)] = value;
    simulation.tick();
    const sends = words[at('tx_valid')];
    inputs.push(rst | (offers << 1) | (takes << 2), byte);
    outputs.push(sends | (words[at('idle')] << 1), sends && words[at('tx_data')]);
    if (sends && takes) heard.push(words[at('tx_data')]);
    return words[at('idle')] && inbox.length === 0;
  };
  for (let count = 0; count < 4; count++) clock(1, []);

  const openPort = async (_, listener) => ({
    write(bytes) {
      const heard = [];
      inbox.push(...bytes);
      for (let quiet = 0; quiet < QUIET_CLOCKS;) quiet = clock(0, heard) ? quiet + 1 : 0;
      setImmediate(() => listener.onData(Uint8Array.from(heard)));
    },
    async close() {},
  });
  return { inputs, outputs, openPort };
}

test.skipIf(!hasTool('verilator') || !hasTool('g++'))(
  'Verilator gives the same outputs at every clock',
  async () => {
    const design = overlayDesign(loadProfile('ulx3s-25f'), [
      ...overlay.engines,
      ...morphology.engines,
    ]);
    const building = verilate(design, 'replay.cpp', folder);
    const { inputs, outputs, openPort } = recorder(new Simulation(await compileDesign(design)));
    const bench = await TestBench.open(filters, morphology, createBoardPlugin(openPort));
    const jobs = [
      ['harris'],
      ['stencil-chain'],
      ['down-up'],
      ['dilate', { se: 'rect:61x41' }],
      ['erode', { se: 'diamond:4' }],
    ];
    for (const [op, params] of jobs) {
      await bench.compare(
        {
          op,
          params,
          inputs: [random.image({ width: 47, height: 31 })],
          options: { board: 'port' },
        },
        ['board'],
      );
    }
    await bench.close();

    const theirs = execFileSync(await building, {
      input: Uint8Array.from(inputs),
      maxBuffer: Infinity,
    });
    // Before the first edge, no reset has happened.
    const firstDifference = outputs.findIndex(
      (value, index) => index >= 8 && value !== theirs[index],
    );
    expect({ firstDifference, length: theirs.length }).toEqual({
      firstDifference: -1,
      length: outputs.length,
    });
    expect(outputs.length / 2).toBeGreaterThan(200_000);
  },
  600_000,
);
