import { defineOperation, z } from '@stripline/core/sdk';
import { cellParameter, layersParameter } from './parameters.ts';
import { layoutInput, layoutOutput } from './ports.ts';

const parameters = z.object({
  cell: cellParameter.describe('Keep only this cell and those that it calls. Default: all'),
  layers: layersParameter,
  flatten: z.boolean().default(false).describe('Expand every instance into the top cell'),
});

export type ConvertParameters = z.output<typeof parameters>;

export const layoutConvert = defineOperation({
  name: 'layout-convert',
  summary: 'Converts between CIF, GDSII and polygon JSON, or draws a layout as SVG',
  inputs: [layoutInput],
  outputs: [layoutOutput],
  params: parameters,
  example: 'chip.cif -o inverter.gds --layer-map CPG=46/0,CMF=49/0',
  run: async ({ layout }, params, context) =>
    (await import('../conversion/run.ts')).convert(layout, params, context),
});
