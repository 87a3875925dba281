import {
  type FunctionBuilder,
  type Int,
  ProgramBuilder,
  type Value,
  type VectorBytes,
  type VectorFunction,
  type VectorProgram,
} from '@stripline/core/vector';
import { HEADER } from './commands.ts';
import { emitLoop } from './emit-loop.ts';
import type { Plan } from './plan.ts';

/** Calls the function whose index is `wanted`, by binary search. */
function callOneOf(
  code: FunctionBuilder,
  loops: readonly VectorFunction[],
  wanted: Int,
  values: Value[],
): void {
  if (loops.length === 1) return code.call(loops[0], ...values);
  const [low, high] = [loops.slice(0, loops.length >> 1), loops.slice(loops.length >> 1)];
  const isLow = code.scalar('lessThan', wanted, high[0].index);
  code.when(isLow, () => callOneOf(code, low, wanted, values));
  code.when(code.scalar('equals', isLow, 0), () => callOneOf(code, high, wanted, values));
}

/** A plan's code. Its entry takes the commands, the table of regions, and the commands' length. */
export function emitProgram(plan: Plan, vectorBytes: VectorBytes): VectorProgram {
  const program = new ProgramBuilder(vectorBytes);
  const loops = plan.loops.map((loop) =>
    program.function((code) => emitLoop(code, loop, plan.scalars)),
  );
  program.function((code) => {
    const [commands, regions] = [code.parameter('pointer'), code.parameter('pointer')];
    const bytes = code.parameter('int');
    const position = code.variable(code.int(0));
    code.while(
      () => code.scalar('lessThan', position, bytes),
      () => {
        const command = code.advance(commands, position);
        callOneOf(code, loops, code.loadInt('s32', command, 4 * HEADER.loop), [command, regions]);
        code.assign(
          position,
          code.scalar('add', position, code.loadInt('s32', command, 4 * HEADER.bytes)),
        );
      },
    );
  });
  return program;
}
