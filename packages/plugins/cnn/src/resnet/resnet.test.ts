import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '@stripline/authoring';
import { afterAll, describe, expect, test } from 'vitest';
import { tiers, withContext } from '../cnn.fixture.ts';
import { floatNetwork } from '../network/kernel.ts';
import { floatInputOf, openExtractor } from './features.ts';
import { layOut, readCoefficients } from './resnet.ts';
import { randomResNet, safetensorsOf, withHeader } from './safetensors.fixture.ts';
import { Safetensors } from './safetensors.ts';

const folder = mkdtempSync(join(tmpdir(), 'stripline-'));
afterAll(() => rmSync(folder, { recursive: true }));

const open = (bytes) => new Safetensors({ name: 'a.safetensors', bytes });

describe('safetensors', () => {
  const bytes = safetensorsOf({
    single: [[2], Float32Array.of(1.5, -2)],
    half: [[3], Uint16Array.of(0x3e00, 0xc000, 1), 'F16'],
    brain: [[2], Uint16Array.of(0x3fc0, 0xc000), 'BF16'],
    count: [[1], Int32Array.of(7), 'I32'],
    short: [[2], Float32Array.of(1)],
  });

  test('hold floats of three types', () => {
    const file = open(bytes);
    expect([...file.floats('single', [2], 'toy')]).toEqual([1.5, -2]);
    expect([...file.floats('half', [3], 'toy')]).toEqual([1.5, -2, 2 ** -24]);
    expect([...file.floats('brain', [2], 'toy')]).toEqual([1.5, -2]);
  });

  test.each([
    ['absent', [2], 'is no toy: it has no tensor absent of 2'],
    ['single', [1, 2], 'no tensor single of 1x2'],
    ['count', [1], 'has count as "I32"'],
    ['short', [2], 'gives short the wrong length'],
  ])('refuse to give %s of %j', (key, shape, message) => {
    expect(() => open(bytes).floats(key, shape, 'toy')).toThrow(message);
  });

  test.each([
    [Buffer.alloc(0), 'header is longer than the file'],
    [Buffer.from('<!doctype html>'), 'header is longer than the file'],
    [bytes.subarray(0, -1), 'promises 26 bytes of tensors, and it has 25'],
    [withHeader('{"a":'), 'no JSON object'],
    [withHeader('[]'), 'no JSON object'],
    [withHeader('{"a":{"dtype":"F32","shape":[1],"data_offsets":[-4,0]}}'), 'does not place "a"'],
  ])('that are damaged are refused: %#', (damaged, cause) => {
    expect(() => open(damaged)).toThrow(
      expect.objectContaining({ kind: 'input', message: expect.stringContaining(cause) }),
    );
  });
});

test('ResNet-18 in 8 bits stays near its floats, with a cell for each 16 pixels', async () => {
  const random = new Random(1);
  const [path, bytes] = [join(folder, 'resnet.safetensors'), randomResNet(random)];
  writeFileSync(path, bytes);
  const picture = random.image({ width: 49, height: 33, channels: 3 });
  const layout = layOut({ width: 49, height: 33 });
  const network = { ...layout, coefficients: readCoefficients(layout, open(bytes)) };
  const [features, [expected]] = await withContext(
    async (context) => [
      await (await openExtractor(path, picture, context))(picture),
      await context.hostKernel(floatNetwork, { network, input: floatInputOf(picture) }),
    ],
    tiers.at(-1),
    { verify: false },
  );
  expect(features).toMatchObject({ width: 4, height: 3, channels: 256 });
  const errors = expected.map((value, at) => value - features.data[at] * features.unit);
  expect(Math.hypot(...errors) / Math.hypot(...expected)).toBeLessThan(0.06);
});
