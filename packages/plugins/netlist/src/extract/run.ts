import type { OperationContext, Outcome } from '@stripline/core/sdk';
import type { Layout } from '@stripline/plugin-layout';
import type { Capacitor, Netlist } from '../kinds/netlist.ts';
import type { ExtractParameters } from '../operations/extract.ts';
import { findTechnology } from '../technology/find.ts';
import { capacitorsOf } from './capacitance.ts';
import { drawingOf } from './drawing.ts';
import { extractCircuit, type Extraction } from './extraction.ts';
import { announce } from './finding.ts';

function measure({ sheet, nets, names }: Extraction, context: OperationContext): Capacitor[] {
  const { name, capacitances } = sheet.technology;
  if (capacitances.length === 0) context.warn(`--cap adds nothing: ${name} has no "cap" line.`);
  return context.host('capacitances', () => capacitorsOf(sheet, nets, names));
}

export async function extract(
  layouts: readonly Layout[],
  params: ExtractParameters,
  context: OperationContext,
): Promise<Outcome> {
  const tech = await findTechnology(params.tech, context);
  const extraction = await extractCircuit(layouts, { tech, cell: params.cell }, context);
  const { subcircuit, findings, names } = extraction;
  const capacitors = params.cap ? measure(extraction, context) : [];
  const netlist: Netlist = {
    name: `${subcircuit.name} as extracted`,
    subcircuits: [{ ...subcircuit, capacitors }],
  };
  announce(findings, context);
  const outputIsDrawing = (context.formatOf('output') ?? 'spice') !== 'spice';
  const drawing = outputIsDrawing || context.wants('drawing') ? drawingOf(extraction) : undefined;
  return {
    output: outputIsDrawing ? drawing : netlist,
    drawing,
    result: {
      cell: extraction.sheet.view.top.name,
      transistors: subcircuit.transistors.length,
      nets: names.names.size,
      ports: subcircuit.ports,
      clean: findings.length === 0,
      erc: findings,
    },
  };
}
