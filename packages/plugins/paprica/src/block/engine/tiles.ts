import { type Size, times } from '@stripline/core/sdk';
import type { BlockInput } from '../kernel.ts';
import { type Area, wholeOf } from '../plane.ts';
import type { PapricaShape, Piece } from './pieces.ts';

/** The cells that the engine works on, and those of them that are right and wanted. */
export interface Tile {
  readonly area: Area;
  readonly kept: Area;
}

interface Span {
  readonly start: number;
  readonly length: number;
}

/** Cuts `wanted` into spans, each with the cells around it. */
function cut(wanted: Span, side: number, mostKept: number, margin: number): [Span, Span][] {
  const end = wanted.start + wanted.length;
  return times(Math.ceil(wanted.length / mostKept), (index) => {
    const start = wanted.start + index * mostKept;
    const kept = { start, length: Math.min(mostKept, end - start) };
    const first = Math.max(0, start - margin);
    return [{ start: first, length: Math.min(side, start + kept.length + margin) - first }, kept];
  });
}

const areaOf = (columns: Span, rows: Span): Area => ({
  x: columns.start,
  y: rows.start,
  width: columns.length,
  height: rows.length,
});

/** Tiles overlap by the margin. The engine reads 0 beyond each, which spoils only the overlap. */
export function tilesOf(
  { margin, isLast }: Piece,
  { size, valid }: Pick<BlockInput, 'size' | 'valid'>,
  { columns, rowBits }: PapricaShape,
  stripRows = Infinity,
): Tile[] {
  const { x, y, width, height } = isLast ? valid : wholeOf(size);
  const mostKept = (side: keyof Size, room: number): number =>
    size[side] <= room ? room : room - 2 * margin;
  const across = cut({ start: x, length: width }, size.width, mostKept('width', columns), margin);
  const keptRows = Math.min(stripRows, mostKept('height', 2 ** rowBits));
  return cut({ start: y, length: height }, size.height, keptRows, margin).flatMap(
    ([rows, ownRows]) =>
      across.map(([around, own]) => ({ area: areaOf(around, rows), kept: areaOf(own, ownRows) })),
  );
}
