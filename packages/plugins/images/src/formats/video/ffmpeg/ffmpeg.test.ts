import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { contentOf, folder, readClip, save, writeClip } from '../../../images.fixture.ts';

const random = new Random(2);
const clipOf = (shape) => times(6, () => random.image({ width: 33, height: 17, ...shape }));
const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { cwd: folder });
const testCard = (size, ...args) => ffmpeg('-f', 'lavfi', '-i', `testsrc=s=${size}:d=0.4`, ...args);
const hasFpsMode = spawnSync('ffmpeg', ['-h', 'long']).stdout?.includes('-fps_mode');
afterEach(() => vi.unstubAllEnvs());

describe.skipIf(spawnSync('ffmpeg', ['-version']).error)('with ffmpeg', () => {
  test.each([{}, { type: 'u16' }, { channels: 3 }])('a .mkv keeps frames of %j', async (shape) => {
    const frames = clipOf(shape);
    expect(await writeClip('-é: 100%d.mkv', frames, { frameRate: 10 })).toEqual([]);
    expect(await readClip('-é: 100%d.mkv')).toMatchObject({ frames, count: 6, rate: [10, 1] });
  });

  test('an .mp4 is lossy, says so, and has even sides', async () => {
    expect(await writeClip('clip.mp4', clipOf({ channels: 3 }))).toEqual([
      expect.stringContaining('lossy'),
    ]);
    const { frames } = await readClip('clip.mp4', { rgb: true });
    expect(frames).toMatchObject(times(6, () => ({ width: 34, height: 18, channels: 3 })));
  });

  test.each(['yuv420p', 'yuv422p10le'])('Y of %s is as stored', async (format) => {
    testCard('32x18', '-pix_fmt', format, '-c:v', 'ffv1', 'card.mkv');
    ffmpeg('-i', 'card.mkv', '-strict', '-1', 'card.y4m');
    expect((await readClip('card.mkv')).frames).toEqual((await readClip('card.y4m')).frames);
  });

  test.each(['mkv', 'mp4', 'avi'])('a cut-off .%s is refused', async (extension) => {
    await writeClip(`whole.${extension}`, clipOf());
    const whole = contentOf(`whole.${extension}`);
    const cut = save(`cut.${extension}`, whole.subarray(0, whole.length - 1000));
    await expect(readClip(cut)).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringContaining(cut),
    });
  });

  test('an .avi that is cut between two frames is refused', async () => {
    testCard('32x16', '-c:v', 'mjpeg', 'card.avi');
    const whole = contentOf('card.avi');
    const cut = save(
      'half.avi',
      whole.subarray(0, whole.indexOf('00dc', whole.indexOf('movi') + 3000)),
    );
    await expect(readClip(cut)).rejects.toMatchObject({ code: 'file-truncated' });
  });

  test('an .avi may have dropped frames, or come from a pipe', async () => {
    const syncFlag = hasFpsMode ? '-fps_mode' : '-vsync';
    testCard('32x16', '-vf', 'select=n-4', syncFlag, 'passthrough', '-c:v', 'mjpeg', 'gap.avi');
    expect((await readClip('gap.avi')).frames).toHaveLength(9);
    const piped = save('piped.avi', testCard('32x16', '-c:v', 'mjpeg', '-f', 'avi', 'pipe:1'));
    expect((await readClip(piped)).frames).toHaveLength(10);
  });

  test.each([
    ['gbrp16le', 'deep.mkv', 'ffv1', 1],
    ['rgb48be', 'deep.mov', 'png', 1],
    ['yuv420p10le', 'deep.y4m', 'wrapped_avframe', 1],
    ['rgb565le', 'shallow.nut', 'rawvideo', 0],
  ])('colour of %s is narrowed only with a warning', async (format, name, codec, count) => {
    testCard('32x16', '-pix_fmt', format, '-c:v', codec, '-strict', '-1', name);
    const { warnings } = await readClip(name, { rgb: true });
    expect(warnings).toEqual(times(count, () => expect.stringContaining('over 8 bits, read as 8')));
  });

  test('a rare format is found by ffmpeg, and a text is no video', async () => {
    testCard('32x16', 'card.swf');
    expect((await readClip('card.swf')).frames).toHaveLength(10);
    await expect(readClip(save('notes.txt', 'Taken at noon. '.repeat(99)))).rejects.toThrow(
      'is not a video',
    );
  });

  const canActAsNine = hasFpsMode && process.platform !== 'win32';

  test.runIf(canActAsNine)('a video is read by an ffmpeg with no -vsync', async () => {
    const real = execFileSync('sh', ['-c', 'command -v ffmpeg']).toString().trim();
    const script = `#!/bin/sh\ncase "$*" in *-vsync*) exit 1;; esac\nexec "${real}" "$@"\n`;
    chmodSync(join(folder, save('nine/ffmpeg', script)), 0o755);
    testCard('32x16', 'nine.mkv');
    vi.stubEnv('PATH', join(folder, 'nine') + delimiter + process.env.PATH);
    expect((await readClip('nine.mkv')).frames).toHaveLength(10);
  });

  test('a stream that changes size is refused, and not scaled', async () => {
    testCard('32x16', 'small.mjpeg');
    testCard('48x32', 'large.mjpeg');
    const both = save('both.mjpeg', contentOf('small.mjpeg'), contentOf('large.mjpeg'));
    await expect(readClip(both)).rejects.toThrow(
      'Frame 11 of both.mjpeg is 48x32, and the frames before it are 32x16',
    );
  });
});

test('without ffmpeg, the error says what to install or use', async () => {
  vi.stubEnv('PATH', folder);
  const refusal = { kind: 'unavailable', code: 'no-ffmpeg', hint: expect.stringContaining('.y4m') };
  await expect(readClip(save('in.avi', 'RIFF\0\0\0\0AVI LIST'))).rejects.toMatchObject(refusal);
  await expect(writeClip('out.mp4', clipOf())).rejects.toMatchObject(refusal);
  expect(existsSync(join(folder, 'out.mp4'))).toBe(false);
});
