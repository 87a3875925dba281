import { defineOperation, z } from '@stripline/core/sdk';
import { cellParameter, layersParameter } from './parameters.ts';
import { layoutInput, layoutOutput } from './ports.ts';

const parameters = z.object({ cell: cellParameter, layers: layersParameter });

export type InfoParameters = z.output<typeof parameters>;

export const layoutInfo = defineOperation({
  name: 'layout-info',
  summary: 'Merges each layer and measures it; -o saves or draws the merged layers',
  inputs: [layoutInput],
  outputs: [{ ...layoutOutput, optional: true }],
  params: parameters,
  example: 'chip.gds --layers 66/20,67/20',
  run: async ({ layout }, params, context) =>
    (await import('../measurement/run.ts')).measure(layout, params, context),
});
