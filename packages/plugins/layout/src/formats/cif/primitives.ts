// The commands that draw: B, P, W and R; and the transforms of a call.

import type { NumberList } from '../../geometry/number-list.ts';
import type { PolygonsBuilder } from '../../geometry/polygons.ts';
import type { Placement } from '../../model/layout.ts';
import type { Path } from '../../model/paths.ts';
import { compose, IDENTITY, placementOf, type Transform } from '../../model/transform.ts';
import { openLengthOf } from '../draft.ts';
import type { Scanner } from './scanner.ts';
import type { CifSymbol } from './symbol.ts';

/** What is wrong with a command's numbers, if anything. */
export function findShapeFault(command: string, { items, length }: NumberList): string | undefined {
  if (command === 'P') return length >= 2 && length % 2 === 0 ? undefined : 'P takes x, y pairs';
  if (items[0] < 0 || (command === 'B' && items[1] < 0)) return `${command} has a negative size`;
  if (command === 'R') return length === 3 ? undefined : 'R takes a diameter and a centre';
  if (command === 'W') {
    return length >= 3 && length % 2 === 1 ? undefined : 'W takes a width and x, y pairs';
  }
  if (length === 6 && items[4] === 0 && items[5] === 0) return 'a direction has no length';
  return length === 4 || length === 6 ? undefined : 'B takes two sides, a centre and a direction';
}

export function addBox(polygons: PolygonsBuilder, { items, length }: NumberList): void {
  const size = length === 6 ? Math.hypot(items[4], items[5]) : 1;
  const cosine = length === 6 ? items[4] / size : 1;
  const sine = length === 6 ? items[5] / size : 0;
  polygons.startPolygon();
  for (let corner = 0; corner < 4; corner++) {
    const along = (corner === 1 || corner === 2 ? items[0] : -items[0]) / 2;
    const across = (corner >= 2 ? items[1] : -items[1]) / 2;
    const x = items[2] + along * cosine - across * sine;
    polygons.points.pushPair(x, items[3] + along * sine + across * cosine);
  }
}

export function addPolygon(polygons: PolygonsBuilder, numbers: NumberList): void {
  const { items } = numbers;
  const end = openLengthOf(numbers);
  if (end < 6) return;
  polygons.startPolygon();
  for (let at = 0; at < end; at += 2) polygons.points.pushPair(items[at], items[at + 1]);
}

export function addFlash(polygons: PolygonsBuilder, { items }: NumberList, vertices: number): void {
  const [diameter, x, y] = items;
  polygons.startPolygon();
  for (let vertex = 0; vertex < vertices; vertex++) {
    const angle = (2 * Math.PI * vertex) / vertices;
    const radius = diameter / 2;
    polygons.points.pushPair(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
  }
}

export function wireOf(numbers: NumberList, { wireEnds }: CifSymbol): Path {
  const [width] = numbers.items;
  const extension = wireEnds === 'square' ? width / 2 : 0;
  return {
    spine: numbers.view().subarray(1),
    width,
    isRound: wireEnds === 'round',
    startExtension: extension,
    endExtension: extension,
  };
}

function readStep(letter: string, scanner: Scanner): Transform {
  if (letter === 'T') return { ...IDENTITY, dx: scanner.integer(), dy: scanner.integer() };
  if (letter === 'R') {
    const [x, y] = [scanner.integer(), scanner.integer()];
    const size = Math.hypot(x, y);
    if (size === 0) throw scanner.fault('a direction has no length');
    return { ...IDENTITY, xx: x / size, xy: -y / size, yx: y / size, yy: x / size };
  }
  const axis = letter === 'M' && scanner.letter();
  if (axis === 'X') return { ...IDENTITY, xx: -1 };
  if (axis === 'Y') return { ...IDENTITY, yy: -1 };
  throw scanner.fault('a call takes only T, R, MX and MY');
}

/** Reads to the end of a call. Its steps apply from left to right. */
export function readPlacement(scanner: Scanner): Placement {
  let transform = IDENTITY;
  for (let letter = scanner.letter(); letter !== undefined; letter = scanner.letter()) {
    transform = compose(readStep(letter, scanner), transform);
  }
  return placementOf(transform);
}
