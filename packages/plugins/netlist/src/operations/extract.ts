import { defineOperation, eitherKind, z } from '@stripline/core/sdk';
import { cellParameter, drawingOutput, layoutKind } from '@stripline/plugin-layout';
import { netlistKind } from '../kinds/netlist.ts';
import { techFile, techParameter } from './parameters.ts';

const parameters = z.object({
  tech: techParameter,
  cell: cellParameter,
  cap: z.boolean().default(false).describe("Add each net's capacitance to node 0"),
});

export type ExtractParameters = z.output<typeof parameters>;

export const extract = defineOperation({
  name: 'extract',
  summary: "Finds a layout's nets and transistors, checks them, and writes them as SPICE",
  inputs: [{ name: 'layouts', kind: layoutKind, repeated: true }],
  outputs: [{ name: 'output', kind: eitherKind(netlistKind, layoutKind) }, drawingOutput],
  params: parameters,
  files: { tech: techFile },
  needs: ['layout'],
  example: 'cell.gds -o cell.spice --tech scmos --drawing nets.svg',
  run: async ({ layouts }, params, context) =>
    (await import('../extract/run.ts')).extract(layouts, params, context),
});
