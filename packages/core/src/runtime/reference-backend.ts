import { sumOf } from '../arithmetic.ts';
import { nodesOf } from '../graph/traverse.ts';
import { interpretAsCore } from '../passes/memo/model.ts';
import { defineBackend } from '../sdk/backend.ts';

const how = 'plain TypeScript';
const VALUES_PER_MS = 50_000;

/** The definition of every kernel. It has the lowest preference, so `auto` comes to it last. */
export const referenceBackend = defineBackend({
  name: 'reference',
  preference: 0,
  approximates: true,
  offerGraph: (task) => ({
    how,
    get estimatedMs() {
      const work = nodesOf(task.graph).map(
        (node) =>
          node.size.width * node.size.height * (node.kind === 'window' ? node.taps.length : 1),
      );
      return sumOf(work) / VALUES_PER_MS;
    },
    run: () => interpretAsCore(task.graph, task),
  }),
  offerKernel: (kernel, input) => ({
    how,
    estimatedMs: Infinity,
    run: () => kernel.reference(input),
  }),
});
