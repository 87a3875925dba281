// The MAP's RTL: its arithmetic on every pair of operands, and the engine in several shapes.

import { compileDesign, engineDesign, loadProfile, Simulation } from '@stripline/hdl';
import map from '@stripline/plugin-map';
import { times } from 'stripline/sdk';
import { Random } from 'stripline/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { stageWords } from '../../../packages/plugins/map/src/chain/engine/control-words.ts';
import { parseProgram } from '../../../packages/plugins/map/src/language/parse.ts';
import {
  randomMask,
  randomProgram,
  signedPicture,
} from '../../../packages/plugins/map/src/map.fixture.ts';
import {
  ALU,
  ALU_NAMES,
  MINUS_INFINITY,
  WHITE,
} from '../../../packages/plugins/map/src/chain/pixel.ts';
import { bareBench } from './engines.fixture.ts';

/** One cell alone; two cells of weight 0 and their comparator; and an ALU. */
const UNITS = `
  module units(input clk, maximum, input [3:0] code, input [8:0] a, b, output [8:0] sum, best, result);
    wire [10:0] score, score_a, score_b, higher;
    map_adder adder(maximum, 1'b0, 1'b0, a, maximum ? b : -b, score);
    map_winner sum_winner(maximum, score, sum);
    map_adder adder_a(maximum, 1'b0, 1'b0, a, 9'd0, score_a);
    map_adder adder_b(maximum, 1'b0, 1'b0, b, 9'd0, score_b);
    map_comparator comparator(clk, 1'b1, score_a, score_b, higher);
    map_winner best_winner(maximum, higher, best);
    map_alu alu(code, a, b, result);
  endmodule`;

describe('on all 512 x 512 pairs', async () => {
  const { files } = engineDesign(map.engines[0], loadProfile().chip);
  const design = { top: 'units', files: { ...files, 'units.v': UNITS } };
  const units = new Simulation(await compileDesign(design));

  test.each([
    ['adder of a maximum', 'sum', { maximum: 1 }, ALU.add],
    [
      'adder of a minimum',
      'sum',
      { maximum: 0 },
      (a, b) => (b === MINUS_INFINITY ? WHITE : ALU.add(a, b)),
    ],
    ['comparator of a maximum', 'best', { maximum: 1 }, Math.max],
    ['comparator of a minimum', 'best', { maximum: 0 }, Math.min],
    ['bypassed ALU', 'result', { code: 0 }, (a) => a],
    ...ALU_NAMES.map((name, index) => [`ALU's ${name}`, 'result', { code: index + 1 }, ALU[name]]),
  ])('the %s is right', (_, output, settings, define) => {
    for (const [port, value] of Object.entries(settings)) units.poke(port, value);
    const [portA, portB, portOut] = ['a', 'b', output].map((port) => units.indexOf(port));
    const wrong = [];
    for (let a = -256; a < 256; a++) {
      for (let b = -256; b < 256; b++) {
        [units.words[portA], units.words[portB]] = [a & 511, b & 511];
        units.tick();
        units.tick();
        if (units.words[portOut] !== (define(a, b) & 511)) wrong.push([a, b]);
      }
    }
    expect(wrong.slice(0, 5)).toEqual([]);
  });
});

const picturesOf = (random, size) => [random.image(size), signedPicture(random, size)];

describe.each([
  { stages: 3, columnBits: 5, columns: 7 },
  { stages: 2, columnBits: 4, columns: 1 },
])('$stages stages, $columns columns of adders', async (shape) => {
  const { port, bench, clocksOf } = await bareBench(map, shape);

  test.each([
    [1, 9, undefined, 0],
    [2, 1, undefined, 50],
    [3, 7, 1, 20],
    [37, 6, 4, 0],
    [16, 9, undefined, 40],
  ])(
    '%ix%i, in strips of %s rows, with stalls in %i clocks of 100',
    async (width, height, stripRows, stalls) => {
      Object.assign(port, { stripRows, stalls });
      const random = new Random(width + shape.stages);
      const params = { program: { text: randomProgram(random) } };
      const trial = { op: 'map', inputs: picturesOf(random, { width, height }), params };
      await expect(bench.compare(trial, ['board'])).resolves.toBeDefined();
    },
  );

  test('a beat takes one clock, or seven, through the whole chain', async () => {
    Object.assign(port, { stripRows: undefined, stalls: 0 });
    const random = new Random(3);
    const text = `mask k\n${randomMask(random, 7, 7)}\nend\nm0 = m0 | erode k | dilate k | rsub m1\noutput m0`;
    const inputs = picturesOf(random, { width: 16, height: 100 });
    const trial = { op: 'map', inputs, params: { program: { text } } };
    const { busy } = await clocksOf(() => bench.compare(trial, ['board']));
    const clocks = (7 / shape.columns) * (16 * 100 + 2 * 3 * (16 + 1));
    expect(busy - clocks).toBeGreaterThan(0);
    expect(busy - clocks).toBeLessThan(50);
  });

  test('the next window loads during a strip, and acts from the next', async () => {
    const random = new Random(4);
    const texts = times(
      2,
      () => `mask k\n${randomMask(random, 7, 7)}\nend\nm0 = m0 | dilate k\noutput m0`,
    );
    const inputs = [random.image({ width: 16, height: 8 })];
    const trials = texts.map((text) => ({ op: 'map', inputs, params: { program: { text } } }));
    const [nextPass] = parseProgram({ name: 'next', text: texts[1] }).body[0].chain.passes;
    const stream = port.stream.bind(port);
    onTestFinished(() => void (port.stream = stream));
    let second;
    const withWordsBetween = (words) => {
      port.stream = (setup, [strip]) => {
        const controlWords = [...words, ...strip.controlWords];
        const commit = (bytes) => (second = new Int16Array(bytes.slice().buffer, 0, 16 * 8));
        return stream(setup, [strip, { ...strip, controlWords, commit }]);
      };
      return clocksOf(() => bench.compare(trials[0], ['board']));
    };
    const unchanged = await withWordsBetween([]);
    const changed = await withWordsBetween(stageWords(0, nextPass));
    expect(second).toEqual((await bench.run(trials[1])).output.data);
    expect(second).not.toEqual((await bench.run(trials[0])).output.data);
    // The 49 weights go in while the first strip drains.
    expect(changed.all - unchanged.all).toBe(stageWords(0, nextPass).length - 49);
  });
});
