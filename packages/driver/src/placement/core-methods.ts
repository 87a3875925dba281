// A board that holds a generated core runs the one pipeline whose hash it reports.

import { hasRealStages } from '@stripline/core/passes';
import type { GraphTask, Refusal } from '@stripline/core/sdk';
import { ANY_CORE, type CoreShape } from '@stripline/hdl';
import type { CoreMatch } from '@stripline/hdl/generator';
import type { GraphMethod, Seated } from './method.ts';

const HINT = 'Make a core for it with "stripline hdl generate --board", or use --backend auto.';

/** No other engine has real-valued or memoized stages. */
export function needsCore({ graph, memo }: GraphTask): boolean {
  return memo !== undefined || hasRealStages(graph);
}

async function tryCore(
  task: GraphTask,
  seats: readonly Seated[],
): Promise<{ seated: Seated; match: CoreMatch | string } | undefined> {
  const seated = seats.find(({ engine }) => engine === ANY_CORE);
  if (!seated) return undefined;
  const { matchCore } = await import('@stripline/hdl/generator');
  return { seated, match: matchCore(task, seated.shape as CoreShape) };
}

export async function coreMethods(
  task: GraphTask,
  seats: readonly Seated[],
): Promise<GraphMethod[]> {
  const { seated, match } = (await tryCore(task, seats)) ?? {};
  if (!seated || typeof match !== 'object') return [];
  return [
    {
      engines: [seated.engine],
      effort: match.effort,
      explain: async () => match.facts,
      run: (given, portFor) => match.run(given, portFor(seated)),
    },
  ];
}

/** Why no core ran the task, where a core was there or was needed. */
export async function coreRefusal(
  task: GraphTask,
  seats: readonly Seated[],
  boards: string,
): Promise<Refusal | undefined> {
  const { match } = (await tryCore(task, seats)) ?? {};
  if (typeof match === 'string') return { reason: `the core of ${boards} ${match}`, hint: HINT };
  if (!needsCore(task)) return undefined;
  const what = task.memo ? 'memoized' : 'real-valued';
  return { reason: `${what} stages run in the reference and in generated cores only`, hint: HINT };
}
