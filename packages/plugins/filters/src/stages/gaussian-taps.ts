import { roundHalfEven, sumOf, times } from '@stripline/core/sdk';

const FIXED_TAPS: Readonly<Partial<Record<number, readonly number[]>>> = {
  3: [64, 128, 64],
  5: [16, 64, 96, 64, 16],
  7: [8, 28, 56, 72, 56, 28, 8],
  9: [4, 13, 30, 51, 60, 51, 30, 13, 4],
};

/** The taps of OpenCV's 8-bit `GaussianBlur`. They sum to 256. */
export function gaussianTaps(givenSize: number | undefined, givenSigma: number): readonly number[] {
  const size = givenSize ?? (givenSigma > 0 ? roundHalfEven(6 * givenSigma + 1) | 1 : 3);
  const fixed = FIXED_TAPS[size];
  if (givenSigma === 0 && fixed) return fixed;
  const sigma = givenSigma || 0.15 * size + 0.35;
  const curve = times(size, (index) => Math.exp(-((index - (size >> 1)) ** 2) / (2 * sigma ** 2)));
  const area = sumOf(curve);
  let carried = 0;
  const side = curve.slice(0, size >> 1).map((height) => {
    const wanted = (256 * height) / area + carried;
    const tap = roundHalfEven(wanted);
    carried = wanted - tap;
    return tap;
  });
  return [...side, side.reduce((rest, tap) => rest - 2 * tap, 256), ...side.toReversed()];
}
