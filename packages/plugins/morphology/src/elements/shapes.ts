// The named structuring elements: their text, such as `disk:3`, and their members.

import { inputError, type Matrix, times } from '@stripline/core/sdk';

export const LONGEST_SIDE = 1023;
const LARGEST_RADIUS = LONGEST_SIDE >> 1;

type SizedForm = 'rect' | 'cross' | 'ellipse';
type RoundForm = 'disk' | 'diamond' | 'octagon';

interface SymmetricShape {
  readonly form: SizedForm | RoundForm;
  readonly width: number;
  readonly height: number;
}

interface Line {
  readonly form: 'line';
  readonly length: number;
  /** In degrees, anticlockwise from +x. */
  readonly angle: number;
}

export type Shape = SymmetricShape | Line;

export const SHAPE_FORMS =
  'rect:WxH, cross:WxH, ellipse:WxH, disk:R, diamond:R, octagon:R, line:LENGTH:ANGLE';

/** Whether a pixel belongs, from its distances to the origin and the grid's half sides. */
type Membership = (x: number, y: number, a: number, b: number) => boolean;

const MEMBERSHIP: Record<SymmetricShape['form'], Membership> = {
  rect: () => true,
  cross: (x, y) => x === 0 || y === 0,
  ellipse: (x, y, a, b) => x <= (b === 0 ? 0 : Math.round((a * Math.sqrt(b * b - y * y)) / b)),
  disk: (x, y, radius) => x * x + y * y <= radius * radius,
  diamond: (x, y, radius) => x + y <= radius,
  octagon: (x, y, radius) => x + y <= Math.round(radius * Math.SQRT2),
};

/** The shape that `text` names, whatever its size. */
export function readShape(text: string): Shape | undefined {
  const [form, ...words] = text.split(/:|(?<=\d)x/);
  const [first, second] = words.map(Number);
  if (/^(rect|cross|ellipse):\d+x\d+$/.test(text)) {
    return { form: form as SizedForm, width: first, height: second };
  }
  if (/^(disk|diamond|octagon):\d+$/.test(text)) {
    return { form: form as RoundForm, width: 2 * first + 1, height: 2 * first + 1 };
  }
  if (/^line:\d+:-?\d{1,3}$/.test(text)) return { form: 'line', length: first, angle: second };
  return undefined;
}

/** What is wrong with a shape's text, if anything, as a phrase that starts with "must". */
export function findShapeFault(text: string): string | undefined {
  const shape = readShape(text);
  if (!shape) return `must be one of ${SHAPE_FORMS}`;
  const sides = shape.form === 'line' ? [shape.length] : [shape.width, shape.height];
  if (sides.every((side) => side >= 1 && side <= LONGEST_SIDE)) return undefined;
  return `must be 1 to ${LONGEST_SIDE} pixels across (a radius of at most ${LARGEST_RADIUS})`;
}

function drawSymmetric({ form, width, height }: SymmetricShape): Matrix {
  const [a, b] = [width >> 1, height >> 1];
  const belongs = MEMBERSHIP[form];
  return times(height, (y) =>
    times(width, (x) => Number(belongs(Math.abs(x - a), Math.abs(y - b), a, b))),
  );
}

function drawLine({ length, angle }: Line): Matrix {
  const direction = ((angle % 180) + 180) % 180;
  const isSteep = direction > 45 && direction < 135;
  const tangent = Math.tan((direction * Math.PI) / 180);
  const slope = isSteep ? 1 / tangent : tangent;
  const offsets = times(length, (along) => -Math.round((along - (length >> 1)) * slope));
  const reach = Math.abs(offsets[0]);
  const entry = (along: number, across: number): number =>
    Number(offsets[along] === across - reach);
  return isSteep
    ? times(length, (y) => times(2 * reach + 1, (x) => entry(y, x)))
    : times(2 * reach + 1, (y) => times(length, (x) => entry(x, y)));
}

/** The mask of an element such as `disk:3`: 1 for a member, with the origin at the middle. */
export function parseElement(text: string): Matrix {
  const shape = readShape(text);
  const fault = findShapeFault(text);
  if (shape && !fault) return shape.form === 'line' ? drawLine(shape) : drawSymmetric(shape);
  throw inputError('bad-parameter', `The element "${text}" ${fault}.`, 'Give one such as disk:3.');
}
