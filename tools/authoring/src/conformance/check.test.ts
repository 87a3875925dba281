// The kit must find each kind of fault, and show it on a small case.

import { readFile, writeFile } from 'node:fs/promises';
import {
  createImage,
  defineBackend,
  defineEngine,
  defineFormat,
  defineKernel,
  defineOperation,
  definePipeline,
  imageKind,
  rowsKind,
  z,
} from '@stripline/core/sdk';
import { interpret } from '@stripline/core/passes';
import { expect, test } from 'vitest';
import { assertConforms, checkConformance } from './check.ts';

const pluginOf = (contributions) => ({ name: 'trial', apiVersion: 1, ...contributions });
const operationOf = (fields) =>
  defineOperation({
    name: 'trial',
    summary: 'A trial',
    inputs: ['image'],
    run: ({ image }) => ({ output: image }),
    ...fields,
  });

async function faultOf(contributions) {
  const [{ state, detail }] = await checkConformance(pluginOf(contributions));
  expect(state).toBe('failed');
  return detail;
}

test('a CPU form that is wrong for one level is shrunk to one pixel', async () => {
  const halve = (image, wrongAt) => ({
    ...image,
    data: image.data.map((level) => (level === wrongAt ? 0 : level >> 1)),
  });
  const kernel = defineKernel({
    name: 'halve',
    reference: (image) => halve(image),
    cpu: async (image) => halve(image, 255),
  });
  const run = async ({ image }, _, context) => ({ output: await context.kernel(kernel, image) });
  const fault = await faultOf({ operations: [operationOf({ run })] });
  expect(fault).toMatch(/--backend cpu --tier wasm, on 1x1 .*\[255\]/);
});

test('a crash on narrow images is found, and given with its size', async () => {
  const run = ({ image }) => ({ output: image.width < 4 ? image.missing.field : image });
  expect(await faultOf({ operations: [operationOf({ run })] })).toMatch(/on 1x1 .*\[0\].*field/);
});

test.each([
  ['its own rule', { params: z.object({ level: z.int().max(5).default(9) }) }],
  ['no parameter --levle', { params: z.object({ level: z.int() }), example: 'in.png --levle 3' }],
  ['--level is required', { params: z.object({ level: z.int() }) }],
  ['wrote over its inputs', { run: ({ image }) => (image.data.fill(0), { output: image }) }],
  ['BigInt', { run: ({ image }) => ({ output: image, result: { count: 1n } }) }],
])('an op fails with "%s"', async (cause, fields) => {
  expect(await faultOf({ operations: [operationOf(fields)] })).toContain(cause);
});

test('an op whose output changes from run to run fails', async () => {
  let runs = 0;
  const run = ({ image }) => ({ output: createImage({ ...image, width: ++runs }) });
  expect(await faultOf({ operations: [operationOf({ run })] })).toContain('differs');
});

test('a graph that could pass 32 bits fails, by its name', async () => {
  const wide = definePipeline({
    name: 'wide',
    summary: 'Too wide',
    inputs: ['image'],
    build: ({ image }) => image.shiftLeft(12).mul(image.shiftLeft(12)).saturate('u8'),
  });
  await expect(assertConforms(pluginOf({ operations: [wide] }))).rejects.toThrow(/wide.*41 bits/);
});

test('an op that the kit cannot feed is untried, and says what it lacks', async () => {
  const op = operationOf({ inputs: [{ name: 'rows', kind: rowsKind }], example: 'table.csv' });
  expect(await checkConformance(pluginOf({ operations: [op] }))).toMatchObject([
    { state: 'untried', detail: expect.stringContaining('table.csv') },
  ]);
});

test("an engine that never ran is untried, though another's name ends with its own", async () => {
  const invert = definePipeline({
    name: 'invert',
    summary: 'Runs on the pipeline engine',
    inputs: ['image'],
    build: ({ image }) => image.xor(255).saturate('u8'),
  });
  const line = defineEngine({
    name: 'line',
    summary: 'Runs nothing',
    module: 'line_engine',
    sources: [new URL('line_engine.v', import.meta.url)],
    inputBytes: 1,
    outputBytes: 1,
    registers: { registers: {} },
    parameters: {},
  });
  const findings = await checkConformance(pluginOf({ operations: [invert], engines: [line] }));
  expect(findings.map(({ state }) => state)).toEqual(['passed', 'untried']);
});

test('a back end that is wrong in strips fails', async () => {
  const backend = defineBackend({
    name: 'sloppy',
    offerGraph: (task, { options }) => ({
      how: 'sloppily',
      estimatedMs: 0,
      run() {
        const values = interpret(task.graph, task);
        if (options.stripRows < task.images[0].height) values.images[0].data[0] ^= 1;
        return values;
      },
    }),
  });
  expect(await faultOf({ backends: [backend] })).toMatch(/--strip-rows \d+ --backend sloppy/);
});

test.each([
  ['changed with no warning', (image) => ({ ...image, data: image.data.toReversed() })],
  ['needs an inputError', (image) => image],
])('a format fails with "%s"', async (cause, spoil) => {
  const format = defineFormat({
    name: 'listed',
    kind: imageKind,
    extensions: ['.json'],
    recognises: () => true,
    write: (image, { path }) =>
      writeFile(path, JSON.stringify({ ...image, data: [...image.data] })),
    async read({ path }) {
      const image = JSON.parse(await readFile(path, 'utf8'));
      return spoil({ ...image, data: Uint8Array.from(image.data) });
    },
  });
  expect(await faultOf({ formats: [format] })).toContain(cause);
});
