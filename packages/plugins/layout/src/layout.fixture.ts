import { read as readCif } from './formats/cif/read.ts';
import { layoutOptions } from './formats/options.ts';
import { FlatView, Polygons, windingNumber } from './geometry.ts';

export const SEEDED = { seed: 5, numRuns: 150 };

/** Runs a reader on text or bytes. The layout comes back with its `warnings`. */
export function parse(content, read = readCif, options = {}) {
  const warnings = [];
  const source = { name: 'test', warn: (message) => warnings.push(message) };
  return { ...read(Buffer.from(content), source, layoutOptions.parse(options)), warnings };
}

export function bytesFrom(write, layout, options = {}, warn = () => {}) {
  const pieces = write(layout, { name: 'test', warn }, layoutOptions.parse(options));
  return Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));
}

/** For each layer, its merged area and its box. */
export function summary(layout, cell?) {
  const view = new FlatView(layout, cell);
  return Object.fromEntries(
    view.layers.map((layer) => [layer, [view.merged(layer).area(), ...view.merged(layer).box()]]),
  );
}

export const ringsToPolygons = (...rings) => Polygons.of(rings.map((ring) => [ring]));

/** Whether any polygon's outline winds round a point, and none of its holes does. */
export function covers(polygons, x, y) {
  const holds = (ring) => windingNumber(ring, x, y) !== 0;
  return [...polygons].some(([outline, ...holes]) => holds(outline) && !holes.some(holds));
}
