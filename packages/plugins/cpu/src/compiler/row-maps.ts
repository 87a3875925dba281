import { type Border, resolveBorder } from '@stripline/core/passes';

/** Which row of a store to read while making each row of a loop. */
export interface RowMap {
  /** Equal for equal maps. */
  readonly key: string;
  /** -1 stands for a row that is `outside` throughout. */
  readonly rowFor: (y: number) => number;
  readonly outside: number;
}

export const SAME_ROW: RowMap = { key: 'same', rowFor: (y) => y, outside: 0 };
export const EVEN_ROWS: RowMap = { key: 'even', rowFor: (y) => 2 * y, outside: 0 };

/** Takes rows of an upsampled image back to the rows that they came from. The odd ones are zero. */
export function spreadRows(doubled: RowMap): RowMap {
  const rowFor = (y: number): number => (doubled.rowFor(y) % 2 === 0 ? doubled.rowFor(y) / 2 : -1);
  return { key: `spread ${doubled.key}`, rowFor, outside: 0 };
}

export function shiftedRows(dy: number, height: number, border: Border, outside: number): RowMap {
  const rowFor = (y: number): number => resolveBorder(y + dy, height, border);
  return { key: `${dy} ${border} ${outside}`, rowFor, outside };
}
