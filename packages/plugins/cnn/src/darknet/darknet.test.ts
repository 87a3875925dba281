import { times } from '@stripline/core/sdk';
import { describe, expect, test } from 'vitest';
import { floatNetwork } from '../network/kernel.ts';
import { macsOf } from '../network/topology.ts';
import { parseCfg } from './cfg.ts';
import { loadWeights } from './weights.ts';

const CFG = `[net]
width=64
height=32
momentum=0.9
[convolutional]
batch_normalize=1
filters=4
size=3
stride=2
pad=1
activation=leaky
[convolutional]
filters=4
groups=4
size=3
pad=1
activation=relu
[dropout]
[shortcut]
from=-3
[maxpool]
size=3
stride=2
[upsample]
[route]
layers=-1,0
groups=2
group_id=1
[convolutional]
filters=6
activation=linear
[yolo]
anchors=1,2, 3,4
mask=1
classes=1
scale_x_y=1.05
`;

const parse = (text, size) => parseCfg({ name: 'a.cfg', text }, size);

function weightsOf(floats, header = [0, 2, 0, 0, 0]) {
  const parts = [Int32Array.from(header), Float32Array.from(floats)];
  return {
    name: 'a.weights',
    bytes: Buffer.concat(parts.map(({ buffer }) => Buffer.from(buffer))),
  };
}

describe('a cfg', () => {
  test('gives each layer its shape and its sources', () => {
    const { topology, heads } = parse(CFG);
    expect(topology.tensors.map((shape) => Object.values(shape).join('x'))).toEqual(
      '64x32x3 32x16x4 32x16x4 32x16x4 16x8x4 32x16x4 32x16x4 32x16x6'.split(' '),
    );
    expect(topology.layers[2]).toMatchObject({ index: 3, sources: [2, 1] });
    expect(topology.layers.slice(5, 7)).toMatchObject([
      { index: 6, sources: [5], reads: { first: 2, count: 2 }, writes: { first: 0 } },
      { index: 6, sources: [1], reads: { first: 2, count: 2 }, writes: { first: 2 } },
    ]);
    expect(macsOf(topology)).toBe(32 * 16 * (4 * 27 + 4 * 9 + 6 * 4));
    expect(heads).toEqual([{ anchors: [{ width: 3, height: 4 }], classes: 1, scale: 1.05 }]);
  });

  test('takes another size', () => {
    const { tensors } = parse(CFG, { width: 96, height: 96 }).topology;
    expect(tensors.at(-1)).toEqual({ width: 48, height: 48, channels: 6 });
  });

  test.each([
    ['CRLF', CFG.replaceAll('\n', '\r\n')],
    ['spaces and comments', CFG.replaceAll('=', ' = ').replaceAll('\n', ' # why\n\n; so\n')],
    ['capitals', CFG.toUpperCase()],
    ['short names', CFG.replaceAll('convolutional', 'conv').replace('maxpool', 'max')],
  ])('means the same with %s', (_, text) => {
    expect(parse(text)).toEqual(parse(CFG));
  });

  test.each([
    ['[dropout]', '[wobble]', 'a.cfg:18: the layer "wobble" is unknown'],
    ['=relu', '=mish', 'a.cfg:17: the activation "mish" is unknown'],
    ['activation=relu\n', '', 'a.cfg:12: the activation "logistic" is unknown'],
    ['width=64', 'width=100', 'a.cfg:2: width is 100, which is no multiple of 32'],
    ['filters=6', 'filters=six', 'a.cfg:30: filters has "six" where a number should be'],
    ['filters=6', 'filters=7', 'need 6 channels, not 7'],
    ['stride=2', 'stride=0', 'a.cfg:9: stride is "0"'],
    ['groups=4', 'groups=3', '3 groups do not divide 4 channels'],
    ['groups=4', 'dilation=2', 'a.cfg:14: "dilation=2" is not supported'],
    ['from=-3', 'from=9', 'from names layer 9, and this is layer 3'],
    ['[upsample]', '[dropout]', 'cannot join 16x8x4 and 32x16x4'],
    ['mask=1', 'mask=2', 'there is no anchor 2'],
    ['momentum=0.9', 'momentum', 'a.cfg:4: "momentum" is out of place'],
    ['[net]', '[nett]', 'does not start with [net]'],
    [/\[yolo.*/s, '', 'has no [yolo] layer'],
  ])('with %s as %j is refused', (from, to, message) => {
    expect(() => parse(CFG.replace(from, to))).toThrow(message);
  });
});

describe('weights', () => {
  const design = parse(CFG);
  const count = 4 * 4 + 4 * 27 + (4 + 4 * 9) + (6 + 6 * 4);
  const floats = times(count, (at) => at + 1);

  test('have their normalisation folded in', () => {
    const [first, second] = loadWeights(design, weightsOf(floats)).coefficients;
    // The first channel's bias is 1, its scale 5, its mean 9, its variance 13, and its kernel from 17.
    const gain = 5 / Math.sqrt(13);
    expect(first.bias[0]).toBeCloseTo(1 - 9 * gain, 4);
    expect(first.weights[1]).toBeCloseTo(18 * gain, 4);
    expect([second.bias[0], second.weights[0], second.negative[0]]).toEqual([125, 129, 0]);
  });

  test('before version 0.2 have a shorter header', () => {
    expect(loadWeights(design, weightsOf(floats, [0, 1, 0, 0]))).toEqual(
      loadWeights(design, weightsOf(floats)),
    );
  });

  test('of groups see their own channels only', () => {
    const text = `[net]\nwidth=32\nheight=32\n[conv]\nfilters=6\ngroups=3\nactivation=linear\n[yolo]\nanchors=1,1\nclasses=1`;
    const network = loadWeights(parse(text), weightsOf([0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6]));
    const input = new Float32Array(3 * 1024).map((_, at) => 10 ** (at >> 10));
    const [output] = floatNetwork.reference({ network, input });
    expect(times(6, (channel) => output[1024 * channel])).toEqual([1, 2, 30, 40, 500, 600]);
  });

  test.each([
    [weightsOf(floats.slice(1)), 'a.weights has 792 bytes, and the layers of a.cfg need 796'],
    [weightsOf([...floats, 0]), 'a.weights has 800 bytes'],
    [weightsOf([], []), 'a.weights has 0 bytes'],
    [weightsOf(floats.with(130, Number.NaN)), 'not finite in layer 1'],
  ])('that do not fit are refused: %#', (file, message) => {
    expect(() => loadWeights(design, file)).toThrow(message);
  });
});
