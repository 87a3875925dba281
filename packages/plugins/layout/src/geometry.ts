// The public geometry, `stripline/plugins/layout/geometry`. It is heavy, so a plugin imports it only
// from code that loads on first use.

export * from './geometry/box.ts';
export { Edges } from './geometry/edges.ts';
export { type BooleanOperator, combine, merge } from './geometry/merge.ts';
export { Heap } from './geometry/heap.ts';
export { NumberList } from './geometry/number-list.ts';
export * from './geometry/polygons.ts';
export * from './geometry/predicates.ts';
export * from './geometry/raster.ts';
export * from './geometry/rounding.ts';
export * from './geometry/sort.ts';
export * from './geometry/trace.ts';
export { readContent, writePieces } from './formats/files.ts';
export * from './model/extent.ts';
export * from './model/flatten.ts';
export * from './model/hierarchy.ts';
export * from './model/layers.ts';
export * from './model/paths.ts';
export * from './model/scale.ts';
export * from './model/transform.ts';
export * from './model/units.ts';
