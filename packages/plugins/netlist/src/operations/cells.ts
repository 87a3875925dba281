import { defineOperation, textKind, z } from '@stripline/core/sdk';
import { drawingOutput, layoutOutput, namesParameter } from '@stripline/plugin-layout';
import { netlistKind } from '../kinds/netlist.ts';

const DRIVES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i'] as const;

export type Drive = (typeof DRIVES)[number];

const parameters = z.object({
  lambda: z.number().positive().max(1000).default(1).describe('Half the length of a gate, in µm'),
  drive: namesParameter
    .pipe(z.array(z.enum(DRIVES)).min(1, 'must name a drive'))
    .optional()
    .describe('The drives to draw, from a to i, as a,b. Default: all'),
});

export const cells = defineOperation({
  name: 'cells',
  summary: 'Draws a library of scalable CMOS cells from their netlists',
  inputs: [],
  outputs: [
    layoutOutput,
    { name: 'spiceOut', kind: netlistKind, optional: true },
    { name: 'rulesOut', kind: textKind, optional: true },
    drawingOutput,
  ],
  params: parameters,
  needs: ['layout'],
  example: '--lambda 0.6 --drive a,b -o lib.gds --spice-out lib.spice --rules-out lib.rules',
  run: async (_, { lambda, drive = DRIVES }) =>
    (await import('../cells/run.ts')).drawLibrary(lambda, drive),
});
