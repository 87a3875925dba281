// Whether two volumes share one grid.

import { inputError, times } from '@stripline/core/sdk';
import type { Geometry, Volume } from '../kinds/volume.ts';

/** Headers hold single precision, and tools round them differently. */
const TOLERANCE = 1e-3;
/** In voxels. */
const ORIGIN_TOLERANCE = 0.01;
/** By the low three bits of the units. Any other is taken for millimetres. */
const MILLIMETRES: Readonly<Record<number, number>> = { 1: 1000, 3: 0.001 };
const TOWARDS = ['RL', 'AP', 'SI'];

export const UNPLACED: Geometry = {
  spacing: [1, 1, 1],
  units: 0,
  qform: { code: 0, quaternion: [0, 0, 0], origin: [0, 0, 0], handedness: 1 },
  sform: { code: 0, matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] },
};

type Point = readonly number[];

function rotatedAxes({ quaternion: [b, c, d], handedness }: Geometry['qform']): Point[] {
  const a = Math.sqrt(Math.max(0, 1 - b * b - c * c - d * d));
  return [
    [a * a + b * b - c * c - d * d, 2 * (b * c + a * d), 2 * (b * d - a * c)],
    [2 * (b * c - a * d), a * a + c * c - b * b - d * d, 2 * (c * d + a * b)],
    [2 * (b * d + a * c), 2 * (c * d - a * b), a * a + d * d - b * b - c * c].map(
      (part) => handedness * part,
    ),
  ];
}

/** The steps along x, y and z, and then the origin. The sform counts before the qform. */
function columnsOf({ spacing, qform, sform }: Geometry): Point[] {
  if (sform.code > 0) {
    return times(4, (column) => times(3, (row) => sform.matrix[4 * row + column]));
  }
  const used = qform.code > 0 ? qform : UNPLACED.qform;
  const steps = rotatedAxes(used).map((axis, index) => axis.map((part) => part * spacing[index]));
  return [...steps, used.origin];
}

/** A volume's place in the world, in millimetres. */
export function placeOf({ size, geometry = UNPLACED }: Volume): {
  spacing: number[];
  directions: Point[];
  origin: Point;
} {
  const unit = MILLIMETRES[geometry.units & 7] ?? 1;
  const columns = columnsOf(geometry).map((column) => column.map((part) => part * unit));
  const spacing = size.map((_, axis) => Math.hypot(...columns[axis]) || 1);
  const directions = spacing.map((length, axis) => columns[axis].map((part) => part / length));
  return { spacing, directions, origin: columns[3] };
}

/** Such as `RAS`: where each axis mostly points. */
function lettersOf(directions: readonly Point[]): string {
  const letterOf = (direction: Point): string => {
    const strengths = direction.map(Math.abs);
    const along = strengths.indexOf(Math.max(...strengths));
    return TOWARDS[along][direction[along] > 0 ? 0 : 1];
  };
  return directions.map(letterOf).join('');
}

function listed(values: Point, separator: string): string {
  return values.map((value) => Number(value.toPrecision(6))).join(separator);
}

function gapBetween(a: Point, b: Point): number {
  return Math.hypot(...a.map((part, axis) => part - b[axis]));
}

/** What differs, and how. A volume with no geometry fits any of its size. */
function differenceOf(first: Volume, second: Volume): [aspect: string, how: string] | undefined {
  const sizes = [first, second].map(({ size }) => size.join('x'));
  if (sizes[0] !== sizes[1]) return ['size', sizes.join(' and ')];
  if (!first.geometry || !second.geometry) return undefined;

  const [a, b] = [first, second].map(placeOf);
  if (a.spacing.some((side, axis) => Math.abs(side / b.spacing[axis] - 1) > TOLERANCE)) {
    return ['spacing', `${listed(a.spacing, 'x')} and ${listed(b.spacing, 'x')} mm`];
  }
  const turn = Math.max(...a.directions.map((each, axis) => gapBetween(each, b.directions[axis])));
  if (turn > TOLERANCE) {
    const letters = [a, b].map(({ directions }) => lettersOf(directions));
    const degrees = (360 / Math.PI) * Math.asin(Math.min(1, turn / 2));
    return [
      'orientation',
      letters[0] === letters[1]
        ? `their axes are ${degrees.toFixed(2)} degrees apart`
        : letters.join(' and '),
    ];
  }
  if (gapBetween(a.origin, b.origin) <= ORIGIN_TOLERANCE * Math.min(...a.spacing)) return undefined;
  return ['origin', `(${listed(a.origin, ', ')}) and (${listed(b.origin, ', ')}) mm`];
}

/** `subject` names the two, as in `The image and the field`. */
export function expectOneGrid(subject: string, first: Volume, second: Volume): void {
  const difference = differenceOf(first, second);
  if (!difference) return;
  throw inputError(
    'grids-differ',
    `${subject} differ in ${difference.join(': ')}.`,
    "Resample one to the other's grid first, as nibabel's resample_from_to does.",
  );
}
