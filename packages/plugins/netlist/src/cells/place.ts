// Puts a cell's transistors in columns: n below, p above, and each pair in a slice of its own.

import { times } from '@stripline/core/sdk';
import type { Subcircuit, Transistor, TransistorType } from '../kinds/netlist.ts';

/** In λ. It is what fits between a rail's select and the well's edge. */
const WIDEST_FINGER = 32;

/** A transistor as fingers, which stand between its columns of contacts. */
export interface Folded {
  readonly type: TransistorType;
  readonly fingers: number;
  readonly fingerWidth: number;
  readonly firstColumn: number;
  readonly gateColumn: number;
  /** The half of the cell in which its gate has its contact. */
  readonly gateHalf: TransistorType;
}

/** Something in one half of a column, for a vertical wire to reach. */
export interface Terminal {
  readonly net: string;
  readonly column: number;
  readonly half: TransistorType;
  /** Of the diffusion that it is on. A gate's contact has none. */
  readonly fingerWidth?: number;
}

export interface Floorplan {
  readonly columns: number;
  readonly transistors: readonly Folded[];
  readonly terminals: readonly Terminal[];
}

/** The fewest fingers of equal, whole width. */
function fingersFor(width: number): number {
  let fingers = Math.ceil(width / WIDEST_FINGER);
  while (width % fingers !== 0) fingers++;
  return fingers;
}

class Row implements Floorplan {
  columns = 0;
  readonly transistors: Folded[] = [];
  readonly terminals: Terminal[] = [];

  /** The n gate is reached from the left. So is the p gate if it is the same, and else from the right. */
  addSlice(n: Transistor, p: Transistor): void {
    const left = this.#addGateColumn(n);
    const firstColumn = this.columns;
    this.columns += 1 + Math.max(fingersFor(n.width), fingersFor(p.width));
    this.#add(n, firstColumn, left);
    this.#add(p, firstColumn, p.gate === n.gate ? left : this.#addGateColumn(p));
  }

  #addGateColumn({ gate, type }: Transistor): Terminal {
    const terminal = { net: gate, column: this.columns++, half: type };
    this.terminals.push(terminal);
    return terminal;
  }

  #add({ type, drain, source, width }: Transistor, firstColumn: number, gate: Terminal): void {
    const fingers = fingersFor(width);
    const fingerWidth = width / fingers;
    const [gateColumn, gateHalf] = [gate.column, gate.half];
    this.transistors.push({ type, fingers, fingerWidth, firstColumn, gateColumn, gateHalf });
    this.terminals.push(
      ...times(fingers + 1, (at) => ({
        net: at % 2 === 0 ? source : drain,
        column: firstColumn + at,
        half: type,
        fingerWidth,
      })),
    );
  }
}

/** The circuit has as many n transistors as p, and they are paired in order. */
export function place({ transistors }: Subcircuit): Floorplan {
  const [lower, upper] = ['n', 'p'].map((type) => transistors.filter((each) => each.type === type));
  const row = new Row();
  lower.forEach((n, index) => row.addSlice(n, upper[index]));
  return row;
}
