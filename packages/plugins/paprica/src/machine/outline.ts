// A program's blocks and their cycles, for `stripline explain`.

import type { ExplainContext, Outline, Size } from '@stripline/core/sdk';
import { effortOf } from '../block/engine/effort.ts';
import { papricaEngine } from '../block/engine/engine.ts';
import type { PapricaShape } from '../block/engine/pieces.ts';
import { LAYER_COUNT } from '../block/instruction.ts';
import { wholeOf } from '../block/plane.ts';
import type { Program } from '../language/program.ts';
import { blocksOf, type ResolvedBlock } from './blocks.ts';

export const BLOCK_HEADS = ['instructions', 'margin', 'loads', 'stores', 'cycles'];

/** Such as `L0 L9..16`. */
function describeLayers(layers: readonly number[]): string {
  const has = (layer: number): boolean => layers.includes(layer);
  const starts = layers.filter((layer) => !has(layer - 1)).toSorted((a, b) => a - b);
  const ranges = starts.map((start) => {
    let end = start;
    while (has(end + 1)) end++;
    return end === start ? `L${start}` : `L${start}..${end}`;
  });
  return ranges.join(' ') || '-';
}

/** The cells under `BLOCK_HEADS`. */
export function describeBlock(
  block: ResolvedBlock,
  size: Size,
  context: ExplainContext,
): (string | number)[] {
  const shape = context.shapeOf(papricaEngine) as PapricaShape;
  const { clocks } = effortOf({ block, size, valid: wholeOf(size), layers: [] }, shape);
  const { instructions, margin, loads, stores } = block;
  return [instructions.length, margin, describeLayers(loads), describeLayers(stores), clocks];
}

export function describeCycles({ width, height }: Size, context: ExplainContext): string[] {
  const { columns, rowBits } = context.shapeOf(papricaEngine);
  return [
    `Cycles are for one run of a block on ${width}x${height} cells, without the link, on the`,
    `paprica engine of ${context.profile}: tiles of ${columns}x${2 ** rowBits}.`,
  ];
}

export function outlineOf(program: Program, size: Size, context: ExplainContext): Outline {
  const blocks = blocksOf(program);
  const rows = program.statements.map((statement, position) => {
    const { number, text } = statement.line;
    if (statement.kind !== 'block') return [number, text, ...BLOCK_HEADS.map(() => '')];
    const last = statement.lines[statement.lines.length - 1].line.number;
    const block = blocks.resolve(statement, blocks.bases[position][0] ?? 0, LAYER_COUNT);
    return [
      last === number ? number : `${number}-${last}`,
      'block',
      ...describeBlock(block, size, context),
    ];
  });
  const caveat =
    'Each is shown on the whole image, with no mapping, and under the lowest base that reaches it.';
  return {
    heads: ['line', 'statement', ...BLOCK_HEADS],
    rows,
    notes: [...describeCycles(size, context), caveat],
  };
}
