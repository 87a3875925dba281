import { describe, expect, test } from 'vitest';
import { imageOf } from '../graph/graph.fixture.ts';
import { interpret, nodesOf } from '../passes/index.ts';
import {
  defineKernel,
  defineOperation,
  definePipeline,
  framesKind,
  unavailableError,
  z,
} from '../sdk/index.ts';
import { checkPlugin } from './check-plugin.ts';
import { Job } from './job.ts';
import { Registry } from './registry.ts';

const image = imageOf([[1, 2, 3]]);

const scale = definePipeline({
  name: 'scale',
  summary: 'Scales',
  inputs: ['image'],
  params: z.object({ byFactor: z.int().min(1).max(9).default(2) }),
  build: ({ image: a }, { byFactor }) => a.mul(byFactor).named('product').add(1).saturate('u8'),
});

function backend(name, preference, run = (task) => interpret(task.graph, task), estimatedMs = 1) {
  return {
    name,
    preference,
    offerGraph: (task) => ({ how: `by ${name}`, estimatedMs, run: () => run(task) }),
  };
}

async function run(operation, inputs, { params = {}, backends = [], ...options } = {}) {
  const job = new Job(Registry.of([{ name: 'test', operations: [scale], backends }]), options);
  const outcome = await job.run(operation, inputs, await job.prepare(operation, params));
  return { ...outcome, ...job.report };
}

describe('placement', () => {
  const absent = {
    name: 'absent',
    preference: 9,
    offerGraph: () => ({ reason: 'it is away', hint: 'Wait.' }),
  };
  const unplugged = backend('unplugged', 8, () =>
    Promise.reject(unavailableError('lost', 'It fell out.', '')),
  );

  test('auto goes down its preferences, and says why', async () => {
    const backends = [backend('opt-in', undefined), backend('steady', 1), unplugged, absent];
    const { output, placement, warnings } = await run(scale, [image], { backends });
    expect([...output.data]).toEqual([3, 5, 7]);
    expect(placement).toEqual([
      {
        stage: 'scale',
        backend: 'steady',
        reason: 'it is away; unplugged was lost in mid-run; by steady',
      },
    ]);
    expect(warnings).toEqual([expect.stringContaining('It fell out.')]);
  });

  test('fastest goes by the estimates', async () => {
    const backends = [
      backend('slow', 9, undefined, 50),
      backend('quick', undefined, undefined, 1e-9),
    ];
    const { placement } = await run(scale, [image], { backends, backend: 'fastest' });
    expect(placement[0].backend).toBe('quick');
  });

  test.each(['absent', 'unplugged'])(
    'a named back end that is %s is never replaced',
    async (name) => {
      const attempt = run(scale, [image], { backends: [absent, unplugged], backend: name });
      await expect(attempt).rejects.toMatchObject({ kind: 'unavailable' });
    },
  );

  test('verify names the first stage and pixel that differ', async () => {
    const faulty = backend('faulty', 1, (task) => {
      const values = interpret(task.graph, task);
      if (nodesOf(task.graph).some(({ name }) => name === 'product')) values.images[0].data[1] ^= 1;
      return values;
    });
    const attempt = run(scale, [image], { backends: [faulty], verify: true });
    await expect(attempt).rejects.toThrow('stage 1 ("product"): pixel (1, 0) is 5, not 4');
  });
});

describe('operations', () => {
  test('take optional and repeated inputs, streams, kernels and other operations', async () => {
    const total = defineKernel({
      name: 'total',
      reference: ({ data }) => data.reduce((a, b) => a + b),
    });
    const survey = defineOperation({
      name: 'survey',
      summary: 'Adds up',
      inputs: [
        { name: 'clip', kind: framesKind },
        { name: 'extras', optional: true, repeated: true },
      ],
      outputs: [],
      async run({ clip, extras }, _, context) {
        const totals = [];
        for await (const frame of clip) {
          totals.push(await context.kernel(total, (await context.run('scale', [frame])).output));
          context.warn('the same thing');
        }
        return { result: { totals, extras: context.host('count', () => extras.length) } };
      },
    });
    const clip = ReadableStream.from([image, imageOf([[5]])]);
    const { result, placement, warnings } = await run(survey, [clip, image, image]);
    expect(result).toEqual({ totals: [15, 11], extras: 2 });
    expect(placement.map(({ stage }) => stage)).toEqual(['scale', 'total', 'count']);
    expect(warnings).toHaveLength(1);
  });

  test('whose parameters are not JSON are never taken for each other', async () => {
    const pick = definePipeline({
      name: 'pick',
      summary: 'Picks',
      inputs: ['image'],
      params: z.object({ levels: z.int().transform((level) => new Set([level])) }),
      build: ({ image: a }, { levels }) => a.min([...levels][0]).saturate('u8'),
    });
    const last = async (levels) =>
      (await run(pick, [image], { params: { levels } })).output.data[2];
    expect([await last(1), await last(2)]).toEqual([1, 2]);
  });

  test('that are run again and again still have each change checked', async () => {
    const params = { byFactor: 3 };
    const last = async () => (await run(scale, [image], { params })).output.data[2];
    expect([await last(), await last()]).toEqual([10, 10]);
    params.byFactor = 4;
    expect(await last()).toBe(13);
    params.byFactor = 10;
    await expect(last()).rejects.toThrow('must be at most 9');
    await expect(last()).rejects.toThrow('must be at most 9');
  });

  test('that throw are named, with the line', async () => {
    const typo = definePipeline({
      name: 'typo',
      summary: 'Wrong',
      inputs: ['image'],
      build: ({ image: a }) => a.blurr(),
    });
    await expect(run(typo, [image])).rejects.toThrow(/^typo failed at job\.test\.ts:\d+: .*blurr/);
  });

  test('write into an earlier output, even their own input', async () => {
    const into = imageOf([[1, 2, 3]]);
    expect((await run(scale, [into], { into })).output.data).toBe(into.data);
    expect([...into.data]).toEqual([3, 5, 7]);
  });

  test.each([
    [[image], { params: { byFactor: 10 } }, '--by-factor must be at most 9, and is 10'],
    [[image], { params: { factor: 1 } }, 'no parameter --factor'],
    [[image], { backnd: 'cpu' }, 'no parameter --backnd'],
    [[image], { outputs: ['extra'] }, 'no output "extra"'],
    [[image], { threads: 0 }, '--threads must be at least 1'],
    [[image], { backend: 'abacus' }, '--backend abacus'],
    [[image], { signal: AbortSignal.abort() }, 'aborted'],
    [[image, image], {}, 'takes <image>, and was given 2'],
    [[{ ...image, width: 4 }], {}, 'data holds 3 samples'],
  ])('refuse mistake %#', async (inputs, options, message) => {
    await expect(run(scale, inputs, options)).rejects.toThrow(message);
  });
});

describe('the registry', () => {
  const first = Registry.of([{ name: 'first', operations: [scale] }]);
  const both = first.with({
    name: 'second',
    operations: [scale, { ...scale, name: 'needy', needs: ['gone'] }],
  });

  test('never lets one op replace another', () => {
    expect(first.operation('scale').plugin).toBe('first');
    expect(both.operation('second/scale').plugin).toBe('second');
    expect(() => both.operation('scale')).toThrow(
      expect.objectContaining({ hint: 'Write first/scale or second/scale.' }),
    );
    expect(() => first.with({ name: 'first' })).toThrow('"first" is taken');
  });

  test('suggests the nearest name, and names a missing plugin', () => {
    expect(() => first.operation('scael')).toThrow(
      expect.objectContaining({ hint: expect.stringContaining('"scale"') }),
    );
    expect(() => both.operation('needy')).toThrow('needs the plugin "gone"');
  });

  test('says what is wrong with a plugin', () => {
    expect(() => checkPlugin({ name: 'new', apiVersion: 2 })).toThrow('apiVersion: is 2');
    const operations = [{ ...scale, params: 42 }];
    expect(() => checkPlugin({ name: 'odd', apiVersion: 1, operations })).toThrow(
      'operations.0.params',
    );
  });

  test.each(['threads', 'vcd', 'linkTrace'])('refuses a parameter that --%s would hide', (name) => {
    const operations = [{ ...scale, params: z.object({ [name]: z.string() }) }];
    expect(() => checkPlugin({ name: 'odd', apiVersion: 1, operations })).toThrow('may not use');
  });
});
