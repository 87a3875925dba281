import { defineOperation, eitherKind, textKind, z } from '@stripline/core/sdk';
import { cellParameter, drawingOutput, layoutKind } from '@stripline/plugin-layout';
import { netlistKind } from '../kinds/netlist.ts';
import { techFile, techParameter } from './parameters.ts';

const parameters = z.object({
  tech: techParameter.optional(),
  cell: cellParameter.describe('The cell on both sides. Default: the top, and its namesake'),
  tolerance: z
    .number()
    .min(0)
    .lt(1)
    .default(0.02)
    .describe("How far a width or length may differ, as a fraction of the reference's"),
});

export type LvsParameters = z.output<typeof parameters>;

export const lvs = defineOperation({
  name: 'lvs',
  summary: 'Compares a layout, or a netlist, with a SPICE or CDL netlist, and names what differs',
  inputs: [
    { name: 'design', kind: eitherKind(netlistKind, layoutKind) },
    { name: 'reference', kind: netlistKind },
  ],
  outputs: [
    { name: 'output', kind: eitherKind(textKind, layoutKind), optional: true },
    drawingOutput,
  ],
  params: parameters,
  files: { tech: techFile },
  needs: ['layout'],
  example: 'cell.gds cell.spice -o report.txt --tech scmos --drawing faults.svg',
  run: async ({ design, reference }, params, context) =>
    (await import('../lvs/run.ts')).lvs(design, reference, params, context),
});
