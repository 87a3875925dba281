import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { tabulate } from './matrix.ts';

const random = new Random(7);

export const noise = (rows, columns) =>
  tabulate(rows, columns, () => random.integer(-1000, 1000) / 997);
export const at = ({ columns, data }, row, column) => data[row * columns + column];
export const sum = (count, term) => times(count, term).reduce((a, b) => a + b);

/** The largest error, over the largest entry. */
export function errorOf(actual, expected) {
  const largest = (values) => Math.max(...Array.from(values, Math.abs));
  return (
    largest(expected.data.map((value, index) => value - actual.data[index])) /
    largest(expected.data)
  );
}
