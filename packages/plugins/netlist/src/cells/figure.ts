// The library as one picture, with a row for each drive.

import type { Figure } from '@stripline/plugin-layout';
import { type Box, merge, Polygons } from '@stripline/plugin-layout/geometry';
import { type Artwork, HEIGHT, type LayerName } from './draw.ts';

/** In λ. */
const [GAP_ACROSS, GAP_DOWN] = [16, 24];

const INKS: readonly { title: string; layers: LayerName[]; colour: string }[] = [
  { title: 'nwell', layers: ['nwell'], colour: '#e3d9a8' },
  { title: 'active', layers: ['active'], colour: '#2f9e55' },
  { title: 'poly', layers: ['poly'], colour: '#d62b2b' },
  { title: 'metal1', layers: ['metal1'], colour: '#3b78c4' },
  { title: 'metal2', layers: ['metal2'], colour: '#9a52c7' },
  { title: 'cuts', layers: ['polyCut', 'activeCut', 'via'], colour: '#000000' },
];

export function figureOf(title: string, rows: readonly (readonly Artwork[])[]): Figure {
  const placed = rows.flatMap((row, index) => {
    let right = 0;
    return row.map((artwork) => {
      const x = right;
      right += artwork.width + GAP_ACROSS;
      return { artwork, x, y: -index * (HEIGHT + GAP_DOWN) };
    });
  });
  const polygonsOn = (layers: readonly LayerName[]): Polygons =>
    Polygons.ofBoxes(
      placed.flatMap(({ artwork, x, y }) =>
        layers
          .flatMap((layer) => artwork.boxes.get(layer) ?? [])
          .map(([left, bottom, right, top]): Box => [x + left, y + bottom, x + right, y + top]),
      ),
    );
  const layers = INKS.map((ink) => ({ ...ink, polygons: merge(polygonsOn(ink.layers)) }));
  const notes = placed.map(({ artwork, x, y }) => ({ x, y: y + HEIGHT + 2, text: artwork.name }));
  const names = notes.map(({ x, y }): Box => [x, y, x, y + GAP_DOWN / 2]);
  const headroom = { title: 'names', polygons: Polygons.ofBoxes(names), colour: 'none', notes };
  return [{ title, layers: [...layers, { ...headroom, isUnlisted: true }] }];
}
