import {
  inputError,
  type OperationContext,
  type Outcome,
  type TextFile,
} from '@stripline/core/sdk';
import type { Layout } from '@stripline/plugin-layout';
import { type Blame, drawingOf } from '../extract/drawing.ts';
import { extractCircuit, type Extraction } from '../extract/extraction.ts';
import { announce, type Finding } from '../extract/finding.ts';
import { stage } from '../extract/stage.ts';
import type { Netlist } from '../kinds/netlist.ts';
import type { LvsParameters } from '../operations/lvs.ts';
import { findTechnology } from '../technology/find.ts';
import { TECHNOLOGY_CHOICES } from '../technology/shipped.ts';
import { compare } from './compare.ts';
import { flatten } from './flatten.ts';
import { Hierarchy } from './hierarchy.ts';
import type { Mismatch } from './mismatches.ts';
import { Tolerance } from './sizes.ts';

/** The circuit under test. */
interface Subject {
  readonly netlist: Netlist;
  readonly extraction?: Extraction;
}

function outputIsDrawing(context: OperationContext): boolean {
  return (context.formatOf('output') ?? 'text') !== 'text';
}

function wantsDrawing(context: OperationContext): boolean {
  return context.wants('drawing') || outputIsDrawing(context);
}

async function subjectOf(
  design: Layout | Netlist,
  { tech, cell }: LvsParameters,
  context: OperationContext,
): Promise<Subject> {
  if ('subcircuits' in design) {
    if (!wantsDrawing(context)) return { netlist: design };
    const message = `${design.name} is a netlist, and has no shapes to draw.`;
    throw inputError('bad-parameter', message, 'Give the layout, or ask for no drawing.');
  }
  if (!tech) {
    const hint = `Give ${TECHNOLOGY_CHOICES}.`;
    throw inputError('bad-parameter', 'lvs: --tech is required for a layout.', hint);
  }
  const extraction = await extractCircuit([design], { tech, cell }, context);
  return { netlist: { name: 'The layout', subcircuits: [extraction.subcircuit] }, extraction };
}

/** A floating gate is the circuit's own affair, and the reference may have it too. */
function isFatal({ kind }: Finding): boolean {
  return kind !== 'floating-gate';
}

function asMismatch({ nets, message }: Finding): Mismatch {
  return { kind: 'erc', layout: nets, reference: [], message };
}

function verdictOf({ length }: readonly Mismatch[]): string {
  return length === 0 ? 'match' : `${length} mismatch${length === 1 ? '' : 'es'}`;
}

function blameOf(mismatches: readonly Mismatch[]): Blame {
  const namesIn = (...kinds: Mismatch['kind'][]): Set<string> =>
    new Set(mismatches.flatMap(({ kind, layout }) => (kinds.includes(kind) ? layout : [])));
  return {
    verdict: verdictOf(mismatches),
    devices: namesIn('device', 'size'),
    nets: namesIn('net', 'port', 'erc'),
  };
}

function reportOf(heading: string, remarks: readonly { message: string }[]): TextFile {
  const lines = [heading, ...remarks.map(({ message }) => message)];
  return { name: 'report', text: `${lines.join('\n')}\n` };
}

export async function lvs(
  design: Layout | Netlist,
  reference: Netlist,
  params: LvsParameters,
  context: OperationContext,
): Promise<Outcome> {
  const tech = params.tech && (await findTechnology(params.tech, context));
  const theirs = new Hierarchy(reference);
  const named = params.cell === undefined ? undefined : theirs.named(params.cell);
  const { netlist, extraction } = await subjectOf(design, { ...params, tech }, context);
  const ours = new Hierarchy(netlist);
  const top = params.cell === undefined ? ours.top() : ours.named(params.cell);
  const cell = extraction?.sheet.view.top.name ?? top.name;
  const circuits = await stage(
    context,
    'flatten',
    () => [flatten(ours, top), flatten(theirs, named ?? theirs.top(cell))] as const,
  );
  const tolerance = new Tolerance(params.tolerance);
  const differences = await stage(context, 'match', () => compare(circuits, tolerance));
  const erc = extraction?.findings ?? [];
  const mismatches = erc.filter(isFatal).map(asMismatch).concat(differences);
  const remarks = [...erc, ...differences];
  announce(remarks, context);
  const drawing =
    extraction && wantsDrawing(context) ? drawingOf(extraction, blameOf(mismatches)) : undefined;
  const report = reportOf(`${cell}: ${verdictOf(mismatches)}`, remarks);
  return {
    output: outputIsDrawing(context) ? drawing : report,
    drawing,
    result: { match: mismatches.length === 0, cell, erc, mismatches },
  };
}
