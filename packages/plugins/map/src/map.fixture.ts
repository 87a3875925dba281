import { createImage, times } from '@stripline/core/sdk';
import { ALU_NAMES } from './chain/pixel.ts';

export function rowOf(...pixels) {
  return {
    width: pixels.length,
    height: 1,
    channels: 1,
    type: 's16',
    data: Int16Array.from(pixels),
  };
}

/** The whole range, with a few undefined pixels. */
export function signedPicture(random, size) {
  const image = createImage({ ...size, channels: 1, type: 's16' });
  image.data.set(image.data.map(() => (random.integer(0, 199) ? random.integer(-255, 255) : -256)));
  return image;
}

export function randomMask(random, width, height) {
  const reach = random.pick([0, 10, 60, 255]);
  const rows = times(height, () =>
    times(width, () => (random.integer(0, 3) ? random.integer(-reach, reach) : '.')),
  );
  rows[random.integer(0, height - 1)][random.integer(0, width - 1)] = random.integer(-9, 9);
  return rows.map((row) => row.join(' ')).join('\n');
}

/** A program of two images. Every line reports its volume, so that none can go wrong unseen. */
export function randomProgram(random) {
  const operand = () =>
    random.pick(['m0', 'm1', `m${random.integer(0, 3)}`, random.integer(-255, 255)]);
  const arrayStep = () =>
    `${random.pick(['dilate', 'erode', 'wmax', 'wmin'])} k${random.integer(0, 2)}${random.pick(['', ' ignore'])}`;
  const step = () =>
    random.integer(0, 2) ? `${random.pick(ALU_NAMES)} ${operand()}` : arrayStep();
  const line = (steps) =>
    `m${random.integer(2, 3)} = ${[operand(), ...times(steps, step)].join(' | ')}\nreport lines`;
  const sides = [times(2, () => random.pick([1, 3, 5, 7])), [3, 3], [7, 7]];
  return [
    ...sides.map((side, index) => `mask k${index}\n${randomMask(random, ...side)}\nend`),
    [line(2), line(7), `for ${random.integer(0, 2)}`, line(3), 'end'],
    [`if volume ${random.pick(['<', '>='])} 0`, line(0), 'else', line(4), 'end'],
    ['repeat', 'm7 = m7 | fill m1 | sub 200 | max -20', 'until stable'],
    [
      `m4 = m1 | ${arrayStep()} | fill m0 | absdiff m2 | fill m1 | ${arrayStep()} | fill m0`,
      'output m4',
    ],
  ]
    .flat()
    .join('\n');
}
