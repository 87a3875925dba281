// The block of each rule and derived layer, for `stripline explain`.

import type { ExplainContext, Outline } from '@stripline/core/sdk';
import type { Layout, RuleFile } from '@stripline/plugin-layout';
import { LAYER_COUNT } from '../block/instruction.ts';
import type { BlockStatement } from '../language/program.ts';
import { blocksOf } from '../machine/blocks.ts';
import { BLOCK_HEADS, describeBlock, describeCycles } from '../machine/outline.ts';
import { compile } from './compile.ts';
import { Raster } from './raster.ts';
import { tasksOf } from './tasks.ts';

const SIZE_WITH_NO_LAYOUT = { width: 1000, height: 1000 };

export function outlineOf(
  layout: Layout | undefined,
  file: RuleFile,
  cell: string | undefined,
  context: ExplainContext,
): Outline {
  const tasks = tasksOf(file).filter((task) => 'operands' in task);
  const size = layout ? new Raster(layout, file, cell).size : SIZE_WITH_NO_LAYOUT;
  const rows = tasks.map((task) => {
    const program = compile(task);
    const statement = program.statements[0] as BlockStatement;
    const block = blocksOf(program).resolve(statement, 0, LAYER_COUNT);
    return [task.line.number, task.line.text, ...describeBlock(block, size, context)];
  });
  return {
    heads: ['line', 'statement', ...BLOCK_HEADS],
    rows,
    notes: describeCycles(size, context),
  };
}
