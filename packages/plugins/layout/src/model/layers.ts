import { inputError } from '@stripline/core/sdk';
import type { Cell } from './layout.ts';

const LARGEST_NUMBER = 0xffff;
const byNumberThenText = new Intl.Collator('en', { numeric: true });

/** A layer's GDSII layer and datatype, if it has them. */
export function numbersOfLayer(layer: string): [layer: number, datatype: number] | undefined {
  const digits = /^(\d+)\/(\d+)$/.exec(layer);
  if (!digits) return undefined;
  const [number, datatype] = digits.slice(1).map(Number);
  return Math.max(number, datatype) <= LARGEST_NUMBER ? [number, datatype] : undefined;
}

/** CIF's `L66D20` is `66/20`. Any other name is itself. */
export function canonicalLayer(name: string): string {
  return numbersOfLayer(name.replace(/^L(\d+)D(\d+)$/, '$1/$2'))?.join('/') ?? name;
}

/** The layers on which the cells have shapes, or with `withLabels` anything at all; in order. */
export function layersIn(cells: readonly Cell[], { withLabels = false } = {}): string[] {
  const layers = new Set<string>();
  for (const { polygons, paths, labels } of cells) {
    for (const [layer, { count }] of [...polygons, ...paths]) if (count > 0) layers.add(layer);
    if (withLabels) for (const { layer } of labels) layers.add(layer);
  }
  return [...layers].sort(byNumberThenText.compare);
}

/** The first few names, for a hint. */
export function someOf(names: readonly string[], most = 12): string {
  const more = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).join(', ') + more;
}

/** The layers that a flag names, each of which must be among `present`. */
export function findLayers(flag: string, names: readonly string[], present: readonly string[]) {
  return [...new Set(names.map(canonicalLayer))].map((layer) => {
    if (present.includes(layer)) return layer;
    const hint =
      present.length > 0 ? `Choose from ${someOf(present)}.` : 'It has no layers at all.';
    throw inputError('no-such-layer', `${flag}: the layout has nothing on ${layer}.`, hint);
  });
}

/** The layer that `--layer` names, which may be left out if there is only one. */
export function chooseLayer(name: string | undefined, present: readonly string[]): string {
  if (name !== undefined) return findLayers('--layer', [name], present)[0];
  if (present.length === 1) return present[0];
  if (present.length === 0) {
    throw inputError('empty-layout', 'The layout has no shapes.', 'Choose another --cell or file.');
  }
  const message = `The layout has ${present.length} layers, and no --layer is given.`;
  throw inputError('no-such-layer', message, `Choose from ${someOf(present)}.`);
}
