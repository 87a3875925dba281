// A program's passes and their cycles, for `stripline explain`.

import type { ExplainContext, Outline, Size } from '@stripline/core/sdk';
import { mapEngine } from '../chain/engine/engine.ts';
import { clocksOf, type MapShape, tripsOf } from '../chain/engine/trips.ts';
import { type Chain, WINDOW_SIDE } from '../chain/passes.ts';
import type { Body, Program, Statement } from '../language/program.ts';

type Row = Outline['rows'][number];

const HEADS = ['line', 'statement', 'ALU1', 'array', 'ALU2', 'cycles'];

/** The passes of one trip through the engine's stages run at once, and share its cycles. */
function describePasses(chain: Chain, size: Size, shape: MapShape): Row[] {
  return tripsOf(chain.passes, shape).flatMap((trip) =>
    trip.map(({ alu1, array, alu2 }, stage) => [
      ...[alu1, array, alu2].map((step) => step?.text ?? '-'),
      stage === 0 ? clocksOf(trip, size, shape) : 'chained',
    ]),
  );
}

function describeBody(body: Body, indent: string, passesOf: (chain: Chain) => Row[]): Row[] {
  const plain = (line: number | '', text: string): Row => [line, indent + text, '', '', '', ''];
  const nested = (inner: Body): Row[] => describeBody(inner, `${indent}  `, passesOf);
  return body.flatMap((statement: Statement) => {
    const { number, text } = statement.line;
    if (statement.kind === 'assign') {
      const head = [number, indent + text.split(' | ')[0]];
      return passesOf(statement.chain).map((row, at) => [...(at === 0 ? head : ['', '']), ...row]);
    }
    const rows = [plain(number, text), ...('body' in statement ? nested(statement.body) : [])];
    if (statement.kind === 'repeat') {
      return [...rows, plain(statement.closer.number, statement.closer.text)];
    }
    if (statement.kind !== 'if' || statement.otherwise.length === 0) return rows;
    return [...rows, plain('', 'else'), ...nested(statement.otherwise)];
  });
}

export function outlineOf({ body }: Program, size: Size, context: ExplainContext): Outline {
  const shape = context.shapeOf(mapEngine) as MapShape;
  const stages = `${shape.stages} stage${shape.stages === 1 ? '' : 's'}`;
  return {
    heads: HEADS,
    rows: describeBody(body, '', (chain) => describePasses(chain, size, shape)),
    notes: [
      'Each row of steps is a pass. Cycles are for one run of a line, without the link, on the',
      `map engine of ${context.profile}: ${stages} of ${WINDOW_SIDE * shape.columns} adders.`,
    ],
  };
}
