// Every operation of the vector IR, on every target, against plain arithmetic.

import { hasCompiler, Random } from '@stripline/authoring';
import { bytesOf, SAMPLE_TYPES, times } from '@stripline/core/sdk';
import { LANEWISE, ProgramBuilder } from '@stripline/core/vector';
import { describe, expect, test } from 'vitest';
import { Arena } from '../runtime/arena.ts';
import { compileNative, compileWasm } from '../runtime/tiers.ts';
import { findToolchain } from './toolchain.ts';

const clamp = (value, type) =>
  Math.max(SAMPLE_TYPES[type].min, Math.min(SAMPLE_TYPES[type].max, value));

const MEANINGS = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => Math.imul(a, b),
  addSaturate: (a, b, type) => clamp(a + b, type),
  subSaturate: (a, b, type) => clamp(a - b, type),
  mulHigh: (a, b) => Math.floor((a * b) / 65_536),
  mulRound: (a, b) => (a * b + 0x4000) >> 15,
  average: (a, b) => (a + b + 1) >> 1,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  lessThan: (a, b) => -Number(a < b),
  equals: (a, b) => -Number(a === b),
};

/** `write` makes a vector of `to` from two of `from`, and `lane` gives each of its lanes. */
const CASES = [
  ...Object.entries(MEANINGS).flatMap(([name, meaning]) =>
    LANEWISE[name].map((from) => ({
      name,
      from,
      write: (code, a, b) => code.apply(name, a, b),
      lane: (i, a, b) => meaning(a[i], b[i], from),
    })),
  ),
  ...['u8', 's16', 'u16', 's32'].flatMap((from) => [
    {
      name: 'shiftLeft',
      from,
      write: (code, a) => code.shift('shiftLeft', a, 3),
      lane: (i, a) => a[i] << 3,
    },
    {
      name: 'shiftRight',
      from,
      write: (code, a) => code.shift('shiftRight', a, 5),
      lane: (i, a) => a[i] >> 5,
    },
    {
      name: 'select',
      from,
      write: (code, a, b) => code.apply('select', code.apply('lessThan', a, b), b, a),
      lane: (i, a, b) => Math.max(a[i], b[i]),
    },
    {
      name: 'shuffle',
      from,
      write: (code, a, b) => code.shuffle(a, b, (i) => 2 * i + 1),
      lane: (i, a, b) => [...a, ...b][2 * i + 1],
    },
  ]),
  ...['s16', 's32'].map((from) => ({
    name: 'abs',
    from,
    write: (code, a) => code.apply('abs', a),
    lane: (i, a) => Math.abs(a[i]),
  })),
  ...[
    ['u8', 's16'],
    ['s16', 's32'],
    ['u16', 's32'],
  ].flatMap(([narrow, wide]) => [
    {
      name: `narrow to ${narrow}`,
      from: wide,
      to: narrow,
      write: (code, a, b) => code.narrow(narrow, a, b),
      lane: (i, a, b) => clamp([...a, ...b][i], narrow),
    },
    ...[0, 1].map((half) => ({
      name: `widen ${half}`,
      from: narrow,
      to: wide,
      write: (code, a) => code.widen(wide, a, half),
      lane: (i, a) => a[i + (half * a.length) / 2],
    })),
  ]),
  {
    name: 'dot',
    from: 's16',
    to: 's32',
    write: (code, a, b) => code.dot(a, b),
    lane: (i, a, b) => a[2 * i] * b[2 * i] + a[2 * i + 1] * b[2 * i + 1],
  },
  {
    name: 'divide',
    from: 's32',
    write: (code, a, b) =>
      code.apply(
        'divide',
        a,
        code.apply('max', code.shift('shiftRight', b, 20), code.splat('s32', 3)),
      ),
    lane: (i, a, b) => Math.trunc(a[i] / Math.max(b[i] >> 20, 3)),
  },
  {
    name: 'sqrt',
    from: 's32',
    write: (code, a) => code.apply('sqrt', code.apply('max', a, code.splat('s32', 0))),
    lane: (i, a) => Math.floor(Math.sqrt(Math.max(a[i], 0))),
  },
];

function build(vectorBytes) {
  const program = new ProgramBuilder(vectorBytes);
  program.function((code) => {
    const slots = code.parameter('pointer');
    CASES.forEach(({ from, write }, index) => {
      const [a, b] = [0, 1].map((operand) =>
        code.load(from, slots, (2 * index + operand) * vectorBytes),
      );
      code.store(write(code, a, b), slots, 2 * index * vectorBytes);
    });
  });
  return program;
}

function failuresOf(binary) {
  const { vectorBytes } = binary;
  const random = new Random(5);
  const lanesOf = (type) => vectorBytes / SAMPLE_TYPES[type].bytes;
  const operands = CASES.map(({ from }) =>
    times(2, () => random.image({ width: lanesOf(from), height: 1, type: from }).data),
  );
  const arena = new Arena();
  const slots = arena.add(Buffer.concat(operands.flat().map(bytesOf)));
  const { entry, base } = arena.link(binary);
  entry(base + slots);
  return CASES.filter(({ from, to = from, lane }, index) => {
    const actual = new SAMPLE_TYPES[to].array(
      arena.memory.buffer,
      slots + 2 * index * vectorBytes,
      lanesOf(to),
    );
    const expected = SAMPLE_TYPES[to].array.from(actual, (_, i) => lane(i, ...operands[index]));
    return actual.join() !== expected.join();
  }).map(({ name, from }) => `${name} ${from}`);
}

test('WebAssembly', () => {
  expect(failuresOf(compileWasm(build))).toEqual([]);
});

describe.skipIf(!hasCompiler())('C', () => {
  test.for([
    ['portable', '__STDC__'],
    ['avx2', '__AVX2__'],
    ['avx512', '__AVX512BW__'],
  ])('%s', async ([instructionSet, macro], { skip }) => {
    const toolchain = await findToolchain();
    skip(!toolchain.macros.includes(macro), 'this processor lacks it');
    expect(failuresOf(await compileNative(build, { ...toolchain, instructionSet }))).toEqual([]);
  });
});

test('the builder refuses a mistyped program', () => {
  const mixed = (code) => code.apply('add', code.splat('u8', 1), code.splat('s16', 1));
  expect(() => new ProgramBuilder(16).function(mixed)).toThrow('add takes one type');
});
