import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentOf, decode, edited, edits, verdictOn, write } from '../../images.fixture.ts';

const FUZZ = { seed: 9, numRuns: 200 };
/** The setter, the type that is read, and the range that fits it. */
const TYPES = {
  b1: ['setUint8'],
  u1: ['setUint8', 'u8', 0, 255],
  i1: ['setInt8', 's16', -128, 127],
  u2: ['setUint16', 'u16', 0, 65535],
  i2: ['setInt16', 's16', -32768, 32767],
  u4: ['setUint32', 's32', 0, 2 ** 31 - 1],
  i4: ['setInt32', 's32', -(2 ** 31), 2 ** 31 - 1],
  u8: ['setBigUint64', 's32', 0, 2 ** 31 - 1],
  i8: ['setBigInt64', 's32', -(2 ** 31), 2 ** 31 - 1],
  f4: ['setFloat32', 's32', -(2 ** 24), 2 ** 24],
  f8: ['setFloat64', 's32', -(2 ** 31), 2 ** 31 - 1],
};

function npy({ code, shape, values = [], order = '<', isFortran = false, version = 1, pad = 0 }) {
  const fields = `'descr': '${order}${code}', 'fortran_order': ${isFortran ? 'True' : 'False'}`;
  const text = `{${fields}, 'shape': (${shape.join(', ')}), }${' '.repeat(pad)}\n`;
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(text.length);
  const size = Number(code[1]);
  const view = new DataView(new ArrayBuffer(values.length * size));
  values.forEach((value, index) => {
    const [setter] = TYPES[code];
    view[setter](index * size, setter.includes('Big') ? BigInt(value) : value, order === '<');
  });
  const magic = Buffer.from([0x93, ...Buffer.from('NUMPY'), version, 0]);
  return Buffer.concat([magic, length, Buffer.from(text), Buffer.from(view.buffer)]);
}

function inFortranOrder(samples, [height, width, channels]) {
  const values = [];
  for (let channel = 0; channel < channels; channel++) {
    for (let x = 0; x < width; x++) {
      for (let y = 0; y < height; y++) values.push(samples[(y * width + x) * channels + channel]);
    }
  }
  return values;
}

const side = fc.integer({ min: 1, max: 4 });
const files = fc
  .record({
    code: fc.constantFrom(...Object.keys(TYPES).slice(1)),
    shape: fc.tuple(side, side, side),
    order: fc.constantFrom('<', '>'),
    isFortran: fc.boolean(),
    version: fc.constantFrom(1, 2, 3),
    pad: fc.constantFrom(0, 0, 7, 5000),
  })
  .chain((plan) => {
    const [[height, width, channels], [, type, min, max]] = [plan.shape, TYPES[plan.code]];
    const count = height * width * channels;
    const lists = fc.array(fc.integer({ min, max }), { minLength: count, maxLength: count });
    return lists.map((samples) => ({
      bytes: npy({
        ...plan,
        values: plan.isFortran ? inFortranOrder(samples, plan.shape) : samples,
      }),
      expected: { width, height, channels, type, samples },
    }));
  });

test('any sound file is read exactly, and again once it is written', async () => {
  const property = fc.asyncProperty(files, async ({ bytes, expected }) => {
    const image = await decode(bytes);
    expect(image).toMatchObject(expected);
    await write('again.npy', image);
    expect(await decode(contentOf('again.npy'))).toMatchObject({ ...expected, warnings: [] });
  });
  await fc.assert(property, FUZZ);
});

test('an edited file gives a sound image or a coded error', async () => {
  const property = fc.asyncProperty(files, edits, async ({ bytes }, changes) => {
    expect(await verdictOn(edited(bytes, changes))).toBeOneOf(['sound', 'refused']);
  });
  await fc.assert(property, FUZZ);
});

test('a file that is cut anywhere is refused', async () => {
  const property = fc.asyncProperty(files, fc.nat(), async ({ bytes }, cut) => {
    expect(await verdictOn(bytes.subarray(0, cut % bytes.length))).toBe('refused');
  });
  await fc.assert(property, FUZZ);
});

test('bool is a mask, and a change of type is reported', async () => {
  const mask = await decode(npy({ code: 'b1', shape: [1, 2], values: [1, 0] }));
  expect(mask).toMatchObject({ samples: [255, 0], bilevel: true });
  const kernel = await decode(npy({ code: 'i8', shape: [1, 2], values: [-1, 1] }));
  expect(kernel.warnings.join()).toContain('int64');
});

test.each([
  ['i8', 2 ** 31],
  ['u4', 2 ** 31],
  ['f8', 0.5],
  ['f4', Number.NaN],
])('%s that holds %d is refused', async (code, value) => {
  await expect(decode(npy({ code, shape: [1, 2], values: [0, value] }))).rejects.toMatchObject({
    code: 'unsupported-format',
    message: expect.stringContaining(String(value)),
  });
});

test('channels count towards the size limit', async () => {
  await expect(decode(npy({ code: 'u1', shape: [2, 2, 4e9] }))).rejects.toThrow(
    '2x2 with 4000000000 channels',
  );
});
