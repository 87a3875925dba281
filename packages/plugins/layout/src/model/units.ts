import { inputError } from '@stripline/core/sdk';
import { type Box, isEmptyBox } from '../geometry/box.ts';
import { tidy } from '../geometry/rounding.ts';

/** Converts between micrometres, which users give and read, and a layout's database units. */
export class Units {
  readonly dbu: number;

  constructor(dbu: number) {
    this.dbu = dbu;
  }

  /** Not rounded to the grid. */
  fromMicrometres(length: number): number {
    return tidy(length / this.dbu);
  }

  micrometres(length: number): number {
    return tidy(length * this.dbu);
  }

  squareMicrometres(area: number): number {
    return tidy(area * this.dbu * this.dbu);
  }

  /** Null for the box around nothing. */
  boxInMicrometres(box: Box): number[] | null {
    return isEmptyBox(box) ? null : box.map((length) => this.micrometres(length));
  }
}

/** The largest database unit, from 1 nm down to 0.01 nm, that divides lengths in micrometres. */
export function unitDividing(lengths: readonly number[]): number | undefined {
  return [1, 2, 4, 5, 10, 20, 25, 50, 100]
    .map((perNanometre) => tidy(0.001 / perNanometre))
    .find((unit) => lengths.every((length) => Number.isInteger(tidy(length / unit))));
}

/** The smallest database unit, in micrometres. */
export const FINEST_UNIT = 0.00001;

/** Within this, sums and halves of coordinates are exact. */
export const LARGEST_COORDINATE = 2 ** 48;

/** Refuses a coordinate so large that arithmetic on it could round. */
export function expectExact(coordinate: number, cell: string): void {
  if (Math.abs(coordinate) <= LARGEST_COORDINATE) return;
  const message = `The cell "${cell}" reaches ${coordinate} units, beyond the limit of 2^48.`;
  throw inputError('too-large', message, 'Look for a wrong scale or magnification.');
}
