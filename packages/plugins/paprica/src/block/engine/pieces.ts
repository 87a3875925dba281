// Cuts a block into pieces that fit an engine. Every live layer crosses from one piece to the next.

import { type Size, unavailableError } from '@stripline/core/sdk';
import { BUILT_IN_GRAPHICS } from '../graphics.ts';
import {
  type Instruction,
  LAYER_COUNT,
  marginOf,
  Reach,
  readsOf,
  writesOf,
} from '../instruction.ts';
import type { Block } from '../kernel.ts';
import { templateRowsOf } from './templates.ts';

export interface PapricaShape extends Record<string, number> {
  /** A tile's width: the processors of the array. */
  readonly columns: number;
  /** These give a tile's height, and the room for instructions and templates' rows, as powers of 2. */
  readonly rowBits: number;
  readonly programBits: number;
  readonly templateBits: number;
}

export interface Piece extends Block {
  readonly loads: readonly number[];
  readonly margin: number;
  /** The last piece sets the flags. */
  readonly isLast: boolean;
}

/** When transfers dominate, the best margin is a sixth of the array's side (Broggi et al.). */
const SIDES_PER_MARGIN = 6;
const WIDEST_RADIUS = 2;

/** Walks back from the layers that are live at the end. Drops what nothing needs. */
function prune(
  instructions: readonly Instruction[],
  live: Set<number>,
  setsFlags: boolean,
): Instruction[] {
  const needed = instructions.toReversed().filter((instruction, fromEnd) => {
    const isLast = setsFlags && fromEnd === 0;
    const wanted = writesOf(instruction).filter((layer) => live.delete(layer));
    if (wanted.length === 0 && !isLast) return false;
    for (const layer of readsOf(instruction, isLast)) live.add(layer);
    return true;
  });
  return needed.toReversed();
}

function widestMargin({ width, height }: Size, { columns, rowBits }: PapricaShape): number {
  const rows = 2 ** rowBits;
  const cutSides = [width > columns ? columns : Infinity, height > rows ? rows : Infinity];
  return Math.max(WIDEST_RADIUS, Math.floor(Math.min(...cutSides) / SIDES_PER_MARGIN));
}

/** How many instructions from the start fit one piece. */
function fittingCount(
  instructions: readonly Instruction[],
  size: Size,
  shape: PapricaShape,
): number {
  const [reach, graphics] = [new Reach(), new Set(BUILT_IN_GRAPHICS)];
  // The program also holds a load and a store for each layer.
  const room = 2 ** shape.programBits - 2 * LAYER_COUNT;
  let templateRows = 0;
  const misfit = instructions.findIndex((instruction, index) => {
    if (!graphics.has(instruction.graphic)) {
      templateRows += templateRowsOf(instruction.graphic).length;
    }
    graphics.add(instruction.graphic);
    const isTooWide = reach.add(instruction).margin > widestMargin(size, shape);
    return isTooWide || index === room || templateRows > 2 ** shape.templateBits;
  });
  if (misfit !== 0) return misfit < 0 ? instructions.length : misfit;
  const message =
    `The templates of ${instructions[0].graphic.name} have ${templateRows} rows, ` +
    `and the engine holds ${2 ** shape.templateBits}.`;
  throw unavailableError('too-many-templates', message, 'Split it in two, or use --backend cpu.');
}

export function piecesOf(block: Block, size: Size, shape: PapricaShape): Piece[] {
  const rest = prune(block.instructions, new Set(block.stores), true);
  const runs: Instruction[][] = [];
  while (rest.length > 0) runs.push(rest.splice(0, fittingCount(rest, size, shape)));

  const live = new Set(block.stores);
  const pieces = runs.toReversed().map((run, fromEnd): Piece => {
    const written = new Set(run.flatMap(writesOf));
    const [stores, isLast] = [[...live].filter((layer) => written.has(layer)), fromEnd === 0];
    const needs = new Set(stores);
    const instructions = prune(run, needs, isLast);
    for (const layer of stores) live.delete(layer);
    for (const layer of needs) live.add(layer);
    return { instructions, stores, loads: [...needs], margin: marginOf(instructions), isLast };
  });
  return pieces.toReversed();
}
