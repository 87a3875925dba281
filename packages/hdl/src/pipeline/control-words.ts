import type { Figure, Node } from '@stripline/core/passes';
import { controlWord, lookUp, packFields } from '@stripline/core/sdk';
import type { ClusterProgram } from './compile.ts';
import type { Instruction, Place } from './instruction.ts';
import { PIPELINE_TABLE } from './registers.ts';
import type { Region } from './strips.ts';

const { registers, fields, choices } = PIPELINE_TABLE;

/** Lays the rings out after the cells. */
function ringBases({ rings, cells, stripWidth }: ClusterProgram): Map<Node, number> {
  const bases = new Map<Node, number>();
  let next = cells;
  for (const [node, bits] of rings) {
    bases.set(node, next);
    next += stripWidth * 2 ** bits;
  }
  return bases;
}

/** The length of `ProgramEncoder.setup`. */
export function controlWordsOf({ segments }: ClusterProgram): number {
  return 1 + 4 * segments.flat().length;
}

/** Turns one cluster's program into control words. */
export class ProgramEncoder {
  readonly #program: ClusterProgram;
  readonly #scalars: ReadonlyMap<Figure, number>;
  readonly #bases: ReadonlyMap<Node, number>;
  readonly #instructions: readonly Instruction[];

  constructor(program: ClusterProgram, scalars: ReadonlyMap<Figure, number>) {
    this.#program = program;
    this.#scalars = scalars;
    this.#bases = ringBases(program);
    this.#instructions = program.segments.flat();
  }

  /** Loads the program. */
  setup(): number[] {
    return [
      controlWord(registers.lastInstruction, this.#instructions.length - 1),
      ...this.#instructions.flatMap((_, address) => this.#encode(address, { x: 0, y: 0 })),
    ];
  }

  /** Starts a strip. */
  start(region: Region): number[] {
    const patches = this.#instructions.flatMap(({ place }, address) =>
      place.source === 'origin' ? this.#encode(address, region) : [],
    );
    return [
      ...patches,
      controlWord(registers.lastColumn, region.width - 1),
      controlWord(registers.lastRow, region.height - 1),
      controlWord(registers.lastStep, region.height - 1 + this.#program.halo.dy),
      controlWord(registers.run, 1),
    ];
  }

  #encode(address: number, origin: Pick<Region, 'x' | 'y'>): number[] {
    const { opcode, place, weight, evenOnly } = this.#instructions[address];
    const next = this.#instructions.at(address + 1);
    const source =
      place.source === 'scalar' || place.source === 'origin' ? 'immediate' : place.source;
    const head = packFields(fields, {
      opcode: choices.opcode.indexOf(opcode),
      source: choices.source.indexOf(source),
      border: place.source === 'ring' ? choices.border.indexOf(place.border) : 0,
      ringBits: place.source === 'ring' ? lookUp(this.#program.rings, place.node) : 0,
      endsBody: Number(!next || next.opcode === 'row'),
      evenOnly: Number(evenOnly),
    });
    const operand = this.#operandOf(place, origin);
    return [head, operand & 0xffff, operand >>> 16, weight].map((value, quarter) =>
      controlWord(registers.program + 4 * address + quarter, value),
    );
  }

  #operandOf(place: Place, origin: Pick<Region, 'x' | 'y'>): number {
    switch (place.source) {
      case 'immediate':
        return place.value;
      case 'scalar':
        return lookUp(this.#scalars, place.figure);
      case 'origin':
        return origin[place.axis];
      case 'cell':
        return place.cell;
      case 'ring':
        return lookUp(this.#bases, place.node) | ((place.dx & 0xff) << 16) | (place.dy << 24);
      default:
        return 0;
    }
  }
}
