import { TestBench } from '@stripline/authoring';
import layoutPlugin, { flatLayout, UNMOVED } from '@stripline/plugin-layout';
import { Polygons } from '@stripline/plugin-layout/geometry';
import fc from 'fast-check';
import { afterAll } from 'vitest';
import plugin from './index.ts';

const bench = await TestBench.open(layoutPlugin, plugin);
afterAll(() => bench.close());

export const run = (op, inputs, params = {}, options = {}) =>
  bench.run({ op, inputs, params, options });

/** Boxes or rings by layer, and labels as `[text, x, y, layer]`, in micrometres. */
export function layoutOf(shapes, labels = [], dbu = 0.001) {
  const scaled = (numbers) => numbers.map((length) => Math.round(length / dbu));
  const ringOf = ([a, b, c, d, ...rest]) =>
    scaled(rest.length > 0 ? [a, b, c, d, ...rest] : [a, b, c, b, c, d, a, d]);
  const layers = Object.entries(shapes).map(([layer, list]) => [
    layer,
    Polygons.of(list.map((shape) => [ringOf(shape)])),
  ]);
  return flatLayout(dbu, 'probe', {
    polygons: new Map(layers),
    labels: labels.map(([text, x, y, layer = 'CMF']) => ({
      ...UNMOVED,
      text,
      layer,
      x: x / dbu,
      y: y / dbu,
    })),
  });
}

/** An n transistor of 8 by 2 µm around the origin, with metal at x = -5 and x = 5. */
export const TRANSISTOR = {
  CAA: [[-8, -4, 8, 4]],
  CSN: [[-10, -6, 40, 6]],
  CPG: [[-1, -6, 1, 6]],
  CCA: [
    [-6, -1, -4, 1],
    [4, -1, 6, 1],
  ],
  CMF: [
    [-7, -2, -3, 2],
    [3, -2, 7, 2],
  ],
};

export const PINS = [
  ['S', -5, 0],
  ['D', 5, 0],
  ['G', 0, 5, 'CPG'],
];

export function withShapes(shapes, extra) {
  const added = Object.entries(extra).map(([layer, list]) => [
    layer,
    [...(shapes[layer] ?? []), ...list],
  ]);
  return { ...shapes, ...Object.fromEntries(added) };
}

export const SEEDED = { seed: 13, numRuns: 300 };

const STRANGERS = '|\n|\n+|-1|0|1e999|=|/|$|*|.ends|.subckt|.end|\0|__proto__|é|@'.split('|');

/** A text with a few of its words and gaps replaced. */
export function damagedCopies(text, count) {
  const words = text.split(/( |\n|=)/);
  const edit = fc.tuple(fc.nat(words.length - 1), fc.constantFrom(...words, ...STRANGERS));
  return fc
    .sample(fc.array(edit, { minLength: 1, maxLength: 4 }), { ...SEEDED, numRuns: count })
    .map((edits) => Object.assign([...words], Object.fromEntries(edits)).join(''));
}

/** What a reader said of a text: nothing, or a refusal that points into it. */
export function verdictOn(text, read) {
  try {
    read({ name: 'fuzz', text });
    return 'accepted';
  } catch (error) {
    const line = Number(/^fuzz:(\d+): /.exec(error.message)?.[1]);
    const isSound = error.kind === 'input' && error.hint && line <= text.split(/\r|\n/).length;
    return isSound ? 'refused at a line' : `${error.stack} on ${JSON.stringify(text)}`;
  }
}
