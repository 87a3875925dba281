import { definePlugin } from '@stripline/core/sdk';
import { formats } from './formats/index.ts';
import { layoutConvert } from './operations/layout-convert.ts';
import { layoutInfo } from './operations/layout-info.ts';
import { rasterize } from './operations/rasterize.ts';
import { vectorize } from './operations/vectorize.ts';

export { headOf } from './formats/recognise.ts';
export type { Band, Bitmap, Box, FlatView, Grid, Path, Paths, Polygons, Ring } from './geometry.ts';
export { layoutKind } from './kinds/layout.ts';
export * from './model/layout.ts';
export {
  cellParameter,
  layerParameter,
  namesParameter,
  tracingParameters,
} from './operations/parameters.ts';
export { drawingOutput, layoutInput, layoutOutput } from './operations/ports.ts';
export { parseRuleFile, type Rule, type RuleFile, type RuleLayer } from './rules/rule-file.ts';

export default definePlugin({
  name: 'layout',
  apiVersion: 1,
  operations: [layoutConvert, layoutInfo, rasterize, vectorize],
  formats,
});
