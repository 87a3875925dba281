import { defineOperation, textKind, textParameter, z } from '@stripline/core/sdk';
import { cellParameter, drawingOutput, layoutInput, parseRuleFile } from '@stripline/plugin-layout';

const load = (): Promise<typeof import('../drc/run.ts')> => import('../drc/run.ts');

export const drc = defineOperation({
  name: 'drc',
  summary: "Checks a layout's design rules, as PAPRICA programs on its raster",
  inputs: [layoutInput],
  outputs: ['output', drawingOutput],
  params: z.object({ rules: textParameter.describe('The rule file'), cell: cellParameter }),
  files: { rules: { kind: textKind } },
  needs: ['layout'],
  example: 'chip.cif --rules examples/drc/lambda.rules -o markers.png --drawing markers.svg',
  run: async ({ layout }, { rules, cell }, context) =>
    (await load()).checkLayout(layout, parseRuleFile(rules), cell, context),
  explain: async ({ layout }, { rules, cell }, context) =>
    (await load()).outlineOf(layout, parseRuleFile(rules), cell, context),
});
