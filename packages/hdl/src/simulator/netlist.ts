import { failure, type StriplineError } from '@stripline/core/sdk';
import { synthesise } from '../flow/tools.ts';
import type { Design } from '../overlay/verilog-text.ts';

/** A net's number, or a constant. */
export type Net = number | '0' | '1' | 'x' | 'z';

export interface Cell {
  readonly type: string;
  /** Binary digits, most significant first. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly attributes: { readonly src?: string };
  readonly connections: Readonly<Record<string, readonly Net[]>>;
}

/** A flattened module, as Yosys writes it. */
export interface Netlist {
  readonly ports: Readonly<Record<string, { direction: string; bits: readonly Net[] }>>;
  readonly cells: Readonly<Record<string, Cell>>;
  readonly netnames: Readonly<
    Record<string, { bits: readonly Net[]; hide_name: number; attributes: { init?: string } }>
  >;
}

/** These leave word-level logic, plain flip-flops, and memories whose reads are combinational. */
const ELABORATION = [
  'proc',
  'setattr -mod -unset keep_hierarchy',
  'flatten',
  'opt -full',
  'wreduce',
  'opt_clean -purge',
  'memory -nomap -nordff',
  'async2sync',
  'dffunmap',
  'bmuxmap',
  'opt_clean -purge',
];

/** With `keepsNames`, a net keeps every name that the source gives it. */
export async function elaborate(design: Design, keepsNames = false): Promise<Netlist> {
  const steps = ELABORATION.map((step) => (keepsNames ? step.replace(' -purge', '') : step));
  const parameters = Object.entries(design.parameters ?? {}).map(
    ([name, value]) => ` -chparam ${name} ${value}`,
  );
  const hierarchy = `hierarchy -check -top ${design.top}${parameters.join('')}`;
  const json = await synthesise(design, [hierarchy, `rename -top ${design.top}`, ...steps]);
  return (JSON.parse(json) as { modules: Record<string, Netlist> }).modules[design.top];
}

export function numberOf(cell: Cell, parameter: string): number {
  return Number.parseInt(cell.parameters[parameter] ?? '0', 2);
}

export function cannotSimulate(cell: Cell, cause: string): StriplineError {
  return failure(
    'cannot-simulate',
    `The simulator cannot run ${cause} (${cell.attributes.src ?? cell.type}).`,
    'Write plain synchronous logic on the rising edge of one clock.',
  );
}
