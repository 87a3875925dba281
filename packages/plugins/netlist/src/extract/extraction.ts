import type { OperationContext, TextFile } from '@stripline/core/sdk';
import type { Layout } from '@stripline/plugin-layout';
import { safeName } from '../formats/spice/names.ts';
import type { Subcircuit } from '../kinds/netlist.ts';
import { parseTechnology } from '../technology/technology.ts';
import { badDevices, floatingGates, isSound, transistorOf } from './devices.ts';
import type { Finding } from './finding.ts';
import { findGates, type Gate } from './gates.ts';
import { inTextOrder, NetNames } from './naming.ts';
import { Nets } from './nets.ts';
import { overlay, Sheet } from './sheet.ts';
import { stage } from './stage.ts';

/** A circuit, with the geometry that it came from. */
export interface Extraction {
  readonly subcircuit: Subcircuit;
  readonly findings: readonly Finding[];
  readonly sheet: Sheet;
  readonly nets: Nets;
  readonly names: NetNames;
  /** One for each transistor. */
  readonly gates: readonly Gate[];
}

function recognise(sheet: Sheet, nets: Nets, warn: (message: string) => void): Extraction {
  const { units, view } = sheet;
  const names = new NetNames(sheet, nets, warn);
  const allGates = findGates(sheet, nets, names);
  const gates = allGates.filter(isSound);
  const subcircuit = {
    name: safeName(view.top.name),
    ports: names.ports.map(({ net }) => names.nameOf(net)).sort(inTextOrder),
    transistors: gates.map((gate, index) => transistorOf(gate, `M${index + 1}`, names, units)),
  };
  const findings = [
    ...names.findings,
    ...floatingGates(gates, names, units),
    ...badDevices(allGates, names, units),
  ];
  return { subcircuit, findings, sheet, nets, names, gates };
}

export async function extractCircuit(
  layouts: readonly Layout[],
  { tech, cell }: { readonly tech: TextFile; readonly cell?: string },
  context: OperationContext,
): Promise<Extraction> {
  const warn = (message: string): void => context.warn(message);
  const technology = parseTechnology(tech);
  const view = overlay(layouts, cell, warn);
  const sheet = await stage(context, 'layers', () => new Sheet(view, technology));
  const nets = await stage(context, 'nets', () => new Nets(sheet));
  return stage(context, 'transistors', () => recognise(sheet, nets, warn));
}
