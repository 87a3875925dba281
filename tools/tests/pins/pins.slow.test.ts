// The whole board but its PLL, at its pins, under Verilator and through the USB driver.

import { join } from 'node:path';
import { loadProfile, pinDesign } from '@stripline/hdl';
import overlay from '@stripline/hdl/plugin';
import filters from 'stripline/plugins/filters';
import { hasTool, Random, TestBench } from 'stripline/testing';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../product.fixture.ts';
import { FtdiModel } from './ftdi-model.mjs';
import { startPins } from './pin-process.mjs';
import { verilate } from './verilate.mjs';

const folder = scratchFolder();
const icebreaker = loadProfile('icebreaker');
const random = new Random(9);

/** The link's pins do not depend on the chip, and a small one is quick to build. */
function boardOf(name, harness) {
  const profile = { ...loadProfile(name), chip: icebreaker.chip };
  let program;
  beforeAll(async () => {
    program = await verilate(pinDesign(profile, overlay.engines), harness, join(folder, name));
  }, 600_000);

  return async (chip, { pollMs = 2000, ...options } = {}) => {
    const model = new FtdiModel(chip, startPins(program, profile.clockMhz), options);
    const bench = await TestBench.open(filters, model.plugin(pollMs));
    onTestFinished(() => bench.close().finally(() => model.unplug()));
    const run = async (op, size, more) => {
      const trial = {
        op,
        inputs: [random.image(size)],
        options: { board: 'usb:MODEL1', verify: true, ...more },
      };
      return (await bench.run(trial, 'board')).report;
    };
    return { model, bench, run };
  };
}

describe.skipIf(!hasTool('verilator') || !hasTool('g++'))('under Verilator', () => {
  describe('an iCEBreaker behind its FT2232H', () => {
    const plugIn = boardOf('icebreaker', 'uart_pins.cpp');

    test.each([0.98, 1, 1.02])(
      'at %d times the rate, it steps up to 6 Mbaud and is exact',
      async (speed) => {
        const { run } = await plugIn('FT2232H', { speed });
        const report = await run('harris', { width: 61, height: 40 });
        expect(report.backends.board).toMatchObject({ baud: 6_000_000, retries: 0 });
      },
    );

    test('the kernel gets its driver back, and the next user finds the board at its old rate', async () => {
      const { model, bench, run } = await plugIn('FT2232H');
      await run('sobel', { width: 20, height: 20 });
      await bench.close();
      expect(model).toMatchObject({ hasKernelDriver: true, latencyMs: 1 });
      expect((await run('sobel', { width: 20, height: 20 })).backends.board.baud).toBe(6_000_000);
    });

    test('with 16 ms of latency, the line stays 90% busy and pixels are 90% of it', async () => {
      const { model, run } = await plugIn('FT2232H', { stuckLatencyMs: 16, hostDelayMs: 2 });
      const pixels = 512 * 256;
      const { bytesSent } = (await run('gaussian', { width: 512, height: 256 })).backends.board;
      // The job's own slices, without the closing status.
      const slices = [];
      for (let bytes = 0, at = model.taken.length - 2; bytes < pixels; at--) {
        slices.unshift(model.taken[at]);
        bytes += model.taken[at].bytes;
      }
      const busy = (1e6 * 10 * pixels) / model.baud / (slices.at(-1).at - slices[0].at);
      expect(busy).toBeGreaterThan(0.9);
      expect(pixels / bytesSent).toBeGreaterThan(0.9);
    });

    const spoilAbove =
      (limit, isBad = () => true) =>
      (bytes, baud) =>
        baud > limit && isBad()
          ? bytes.map((byte) => (random.integer(0, 300) === 0 ? byte ^ 4 : byte))
          : bytes;

    test('a rate that fails the echo test is not used', async () => {
      const { run } = await plugIn('FT2232H', { spoil: spoilAbove(3e6), pollMs: 500 });
      expect((await run('sobel', { width: 40, height: 30 })).backends.board).toMatchObject({
        baud: 3_000_000,
        retries: 0,
      });
    });

    test('a line that turns noisy in mid-job slows down', async () => {
      const isLate = () => model.taken.reduce((total, { bytes }) => total + bytes, 0) > 6000;
      const { model, run } = await plugIn('FT2232H', {
        spoil: spoilAbove(3e6, isLate),
        pollMs: 500,
      });
      expect((await run('sobel', { width: 200, height: 100 })).backends.board.baud).toBe(3_000_000);
    });

    test('unplugged in mid-job, auto finishes on the CPU', async () => {
      const spoil = (bytes) => {
        if (model.taken.length > 150) model.unplug();
        return bytes;
      };
      const { model, run } = await plugIn('FT2232H', { spoil });
      const report = await run('sobel', { width: 300, height: 300 }, { backend: 'auto' });
      expect(report.placement[0].backend).toBe('cpu');
      expect(report.warnings).toEqual([expect.stringContaining('was disconnected')]);
    });
  });

  describe('a ULX3S behind its FT231X', () => {
    const plugIn = boardOf('ulx3s-25f', 'uart_pins.cpp');

    test.each([0.98, 1.02])(
      'at %d times the rate, its fractional divider holds 3 Mbaud',
      async (speed) => {
        const { run } = await plugIn('FT231X', { speed });
        const report = await run('sobel', { width: 61, height: 40 });
        expect(report.backends.board).toMatchObject({ baud: 3_000_000, retries: 0 });
      },
    );
  });

  describe("an FT232H's synchronous FIFO", () => {
    const plugIn = boardOf('ulx3s-85f-fifo', 'fifo_pins.cpp');

    test('carries a job through full buffers, and breaks no rule of the bus', async () => {
      const { model, run } = await plugIn('FT232H');
      const report = await run('gaussian', { width: 400, height: 300 });
      expect(report.backends.board.retries).toBe(0);
      expect(model).toMatchObject({ faults: 0, latencyMs: 2 });
      const modes = model.requests.filter(
        ([request, value]) => request === 0x0b || (request === 0 && value > 0),
      );
      expect(modes).toEqual([
        [0x0b, 0x00ff],
        [0, 1],
        [0, 2],
        [0x0b, 0x40ff],
      ]);
    });
  });
});
