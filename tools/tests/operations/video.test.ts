// Video through the whole product: the command, chains, a board that goes away, and long clips.

import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { simulator } from '@stripline/driver';
import { createBoardPlugin } from '@stripline/driver/plugin';
import { loadProfile } from '@stripline/hdl';
import mog from '@stripline/plugin-mog';
import { open } from 'stripline';
import { framesKind, streamOf, times } from 'stripline/sdk';
import { TestBench } from 'stripline/testing';
import { afterAll, expect, test } from 'vitest';
import { traffic } from '../../../examples/samples/traffic.mjs';
import { commandIn, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { json } = commandIn(folder);
const lab = await open({ daemon: false });
afterAll(() => lab.close());

const frames = Array.from(traffic({ width: 96, height: 72, frames: 100 }), ({ frame }) => frame);
await lab.write(join(folder, 'road.y4m'), streamOf(frames), { kind: framesKind });
await lab.write(join(folder, 'still.png'), frames[0]);

const all = (stream) => Readable.from(stream).toArray();
const framesIn = async (name) =>
  all(await lab.read(join(folder, name), { kind: framesKind, onWarning() {} }));
const eachFrame = (op, clip, ...others) =>
  Promise.all(clip.map(async (frame) => (await lab.run(op, [frame, ...others])).output));

test('an image op runs over a video, and a still input stays still', async () => {
  const { result } = await json(
    'run',
    'pyramid-blend',
    'road.y4m',
    'still.png',
    'still.png',
    '-o',
    'blended',
  );
  expect(result).toMatchObject({ frames: 100, width: 96, height: 72 });
  expect(await framesIn('blended')).toEqual(
    await eachFrame('pyramid-blend', frames, frames[0], frames[0]),
  );
});

test('a chain may put image ops before and after a video op', async () => {
  const { result } = await json('run', 'median | mog | dilate', 'road.y4m', '-o', 'chained.y4m');
  const { output, result: figures } = await lab.run('mog', [
    streamOf(await eachFrame('median', frames)),
  ]);
  expect(await framesIn('chained.y4m')).toEqual(await eachFrame('dilate', await all(output)));
  expect(result.foregroundFraction).toBe(figures.foregroundFraction);
});

test('one pass writes the tracks and the preview, and then gives the counts', async () => {
  const report = await json(
    'run',
    'vehicles',
    'road.y4m',
    '-o',
    'tracks.csv',
    '--preview',
    'seen.y4m',
    '--verify',
  );
  expect(report).toMatchObject({
    verified: true,
    warnings: [expect.stringContaining('YUV')],
    result: { forward: 1, backward: 1 },
  });
  expect(readFileSync(join(folder, 'tracks.csv'), 'utf8')).toMatch(/^(\d+,){6}1,-1,-1,-1\n/);
  expect(await framesIn('seen.y4m')).toHaveLength(100);
});

test('explain tries a chain on one frame of the clip', async () => {
  const { inputs, trials } = await json('explain', 'median | mog --clean', 'road.y4m');
  expect(inputs).toEqual(['96x72 u8']);
  expect(trials[0].placement.map(({ stage }) => stage)).toContain('mog: clean');
});

test('a clip that is cut off leaves no output of any kind', async () => {
  writeFileSync(join(folder, 'cut.y4m'), readFileSync(join(folder, 'road.y4m')).subarray(0, -9));
  const before = readdirSync(folder);
  const { status, error } = await json(
    'run',
    'mog',
    'cut.y4m',
    '-o',
    'masks',
    '--preview',
    'sheet.png',
  );
  expect([status, error.message]).toEqual([2, 'cut.y4m is cut short in frame 100.']);
  expect(readdirSync(folder)).toEqual(before);
});

test('no clip replaces its input, under any name', async () => {
  const own = frames.slice(0, 2);
  await lab.write(join(folder, 'own'), streamOf(own), { kind: framesKind });
  symlinkSync('own', join(folder, 'alias'));
  for (const words of [
    'mog own -o alias/',
    'mog alias -o masks --preview own',
    'box road.y4m -o ./road.y4m',
    'pyramid-blend road.y4m own/000001.png still.png -o own',
  ]) {
    const { status, error } = await json('run', ...words.split(' '));
    expect([status, error.message]).toEqual([
      2,
      expect.stringContaining('would replace the input'),
    ]);
  }
  expect(await framesIn('own')).toEqual(own);
});

test('a folder that is replaced has its frames counted in a warning', async () => {
  const warnings = [];
  const options = { kind: framesKind, onWarning: (text) => warnings.push(text) };
  await lab.write(join(folder, 'twice'), streamOf(frames.slice(0, 3)), options);
  await lab.write(join(folder, 'twice'), streamOf(frames.slice(0, 1)), options);
  expect(warnings).toEqual([expect.stringMatching(/^Replaced the 3 frames that .*twice held/)]);
});

test('progress counts frames, and a job that is cancelled stops reading', async () => {
  const [cancel, seen] = [new AbortController(), []];
  const onProgress = ({ done, total }) => seen.push([done, total]) === 3 && cancel.abort();
  const { output } = await lab.run(
    'box',
    [streamOf(frames)],
    {},
    { signal: cancel.signal, onProgress },
  );
  await expect(
    lab.write(join(folder, 'never'), output, { kind: framesKind }),
  ).rejects.toMatchObject({ code: 'cancelled' });
  expect([seen, existsSync(join(folder, 'never'))]).toEqual([
    times(3, (index) => [index + 1, 100]),
    false,
  ]);
});

test.each([['mog'], ['vehicles'], ['motion', { range: 1 }], ['box']])(
  '%s reads only a little ahead of an endless clip',
  async (op, params) => {
    let read = 0;
    async function* endless() {
      for (;;) yield frames[read++ % frames.length];
    }
    const { output } = await lab.run(op, [endless()], params);
    expect(await Readable.from(output, { highWaterMark: 1 }).take(150).toArray()).toHaveLength(150);
    expect(read).toBeLessThan(170);
  },
);

test('when the board goes away in mid-clip, the model carries on with the same masks', async () => {
  let bytesLeft = 60_000;
  const openPort = async (_, listener) => {
    const board = await simulator(loadProfile(), mog.engines.slice(0, 1))(listener);
    return { ...board, write: (bytes) => (bytesLeft -= bytes.length) > 0 && board.write(bytes) };
  };
  const bench = await TestBench.open(mog, createBoardPlugin(openPort));
  const clip = streamOf(
    Array.from(traffic({ width: 12, height: 9, frames: 70 }), ({ frame }) => frame),
  );
  const job = bench.job({ board: 'port' });
  const [op] = mog.operations;
  const { output } = await job.run(op, [clip], await job.prepare(op, {}));
  const masks = await all(output).finally(() => bench.close());
  expect(masks).toEqual(
    await all((await lab.run('mog', [clip], {}, { backend: 'reference' })).output),
  );
  expect(
    job.report.placement.filter(({ stage }) => stage === 'mog').map(({ backend }) => backend),
  ).toEqual(['board', 'cpu']);
  expect(job.report.warnings[0]).toContain('stopped answering');
});
