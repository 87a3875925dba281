// Networks through the whole product: the manual's commands, detect, vehicles and the deep tracker.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { open } from 'stripline';
import { overlapOf } from 'stripline/plugins/images';
import { times } from 'stripline/sdk';
import { Random } from 'stripline/testing';
import { afterAll, describe, expect, test } from 'vitest';
import { generateSamples } from '../../../examples/samples/index.mjs';
import { writeModel } from '../../../examples/samples/model.mjs';
import { saveToyDetector, SIDE, toyScene } from '../../../examples/samples/toy-detector.mjs';
import { randomResNet } from '../../../packages/plugins/cnn/src/resnet/safetensors.fixture.ts';
import { commandsOf } from '../manual.fixture.ts';
import { commandIn, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const lab = await open({ daemon: false });
afterAll(() => lab.close());

const toy = saveToyDetector(folder);
const CPU = { backend: 'cpu' };
const car = (x, y) => ({ label: 'car', x, y });
const objects = [car(30, 41), { label: 'person', x: 150, y: 90 }];
const street = toyScene(objects);

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function over(op, frames, params) {
  const { output, result } = await lab.run(op, [Readable.from(frames)], params, CPU);
  return { items: await Readable.from(output).toArray(), result };
}

test("the manual's first commands run", async () => {
  await generateSamples(folder, [writeModel]);
  const [command] = commandsOf('docs/networks.md');
  const { result } = await commandIn(folder).json(...command);
  const { detections } = JSON.parse(readFileSync(join(folder, 'found.json'), 'utf8'));
  expect(detections).toEqual(result.detections);
  expect(detections.map(({ label }) => label).toSorted()).toEqual(['car', 'car', 'car', 'person']);
  expect(await lab.read(join(folder, 'found.png'))).not.toEqual(
    await lab.read(join(folder, 'street.png')),
  );
});

describe('detect', () => {
  const detect = async (params, picture = street, options = CPU) =>
    (await lab.run('detect', [picture], { ...toy, ...params }, options)).result;

  test.each(['float', 'int16', 'int8'])('in %s finds each object, once', async (precision) => {
    const { detections } = await detect({ precision });
    expect(detections).toHaveLength(2);
    for (const { label, x, y } of objects) {
      const { box } = detections.find((found) => found.label === label);
      expect(Math.hypot(box[0] - x, box[1] - y, box[2] - SIDE, box[3] - SIDE)).toBeLessThan(1.5);
    }
  });

  test('on a board gives the boxes of the CPU, and each switch costs cycles', async () => {
    const picture = toyScene([car(20, 36)], { width: 64, height: 96 });
    const params = { size: '64x96', threshold: 1e-9, nms: 1 };
    const board = { backend: 'board', board: 'sim' };
    const fixed = await detect(params, picture, board);
    const plain = await detect(
      { ...params, flexiblePrefetch: false, twoBuffers: false },
      picture,
      board,
    );
    const { detections } = await detect(params, picture);
    expect(detections.length).toBeGreaterThan(4);
    expect([fixed.detections, plain.detections]).toEqual([detections, detections]);
    expect(fixed.layers.map(({ index }) => index)).toEqual([0, 1]);
    expect(plain.cycles).toBeGreaterThan(fixed.cycles);
  });

  test('numbers the frames of a video, and takes its ranges from --calibrate', async () => {
    const calibrate = join(folder, 'samples');
    mkdirSync(calibrate);
    await lab.write(join(calibrate, 'street.png'), street);
    const frames = [toyScene([]), street, toyScene([car(90, 90)])];
    const { result } = await over('detect', frames, { ...toy, calibrate });
    expect(result.detections.map(({ frame }) => frame)).toEqual([2, 2, 3]);
    // The ranges of an empty street leave no room for an object.
    expect((await over('detect', frames, toy)).result.count).toBe(0);
  });

  test.each([
    [{ size: '100x64' }, 'in multiples of 32'],
    [{ size: '416' }, 'must be WxH'],
    [{ weights: saved('empty.weights', '') }, 'empty.weights'],
    [{ weights: toy.model }, 'bytes, and the layers of'],
    [{ names: saved('one.names', 'car\n') }, 'has 1 labels'],
    [{ calibrate: toy.model }, 'toy.cfg'],
    [{ calibrate: folder, precision: 'float' }, 'only with --precision int8'],
  ])('refuses %j', async (params, cause) => {
    await expect(detect(params)).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringContaining(cause),
    });
  });
});

describe('vehicles --model', () => {
  const road = times(8, (time) =>
    toyScene([car(40, 44 + 8 * time), { label: 'person', x: 160, y: 44 + 8 * time }]),
  );

  test('counts the car, and not the person', async () => {
    const { items, result } = await over('vehicles', road, toy);
    expect(result).toMatchObject({ frames: 8, tracks: 1, forward: 1, backward: 0 });
    expect(items.flat()[2].slice(0, 6).map(Math.round)).toEqual([3, 1, 41, 61, SIDE, SIDE]);
  });

  test.each([
    [{ ...toy, weights: undefined }, 'needs --weights'],
    [{ weights: toy.weights }, 'needs --model'],
    [{ ...toy, adaptive: true }, 'has no effect with --model'],
    [{ ...toy, names: undefined }, "neither COCO's nor VOC's"],
    [{ ...toy, names: saved('pets.names', 'cat\ndog\n') }, 'names no vehicle'],
  ])('refuses %#', async (params, cause) => {
    await expect(over('vehicles', road, params)).rejects.toThrow(cause);
  });
});

describe('track --method deep', () => {
  const corners = times(5, (time) => [60 + 9 * time, 70 - 5 * time]);
  const frames = corners.map(([x, y]) => toyScene([car(x, y)]));
  const params = { method: 'deep', box: [61, 71, SIDE, SIDE] };

  test('follows a target that jumps by a third of its size', async () => {
    const weights = saved('resnet.safetensors', randomResNet(new Random(1)));
    const { items } = await over('track', frames, { ...params, weights });
    const overlaps = items.flat().map(([x, y, width, height], time) => {
      const [left, top] = corners[time];
      const truth = { x: left + 1, y: top + 1, width: SIDE, height: SIDE };
      return overlapOf({ x, y, width, height }, truth);
    });
    expect(overlaps).toHaveLength(5);
    expect(Math.min(...overlaps)).toBeGreaterThan(0.65);
  }, 180_000);

  test.each([
    [{ weights: toy.weights }, 'toy.weights is damaged, or is no safetensors file'],
    [{ weights: toy.weights, dft: 'fixed' }, 'has no effect with --method deep'],
    [{ method: 'dsst', seed: 2 }, 'needs --method deep'],
  ])('refuses %#', async (given, cause) => {
    await expect(over('track', frames, { ...params, ...given })).rejects.toThrow(cause);
  });
});
