import { z } from 'zod';
import { type Image, withLevelsOf } from '../data/image.ts';
import type { Built, Computed, GraphKernel, InputStage } from './kernel.ts';
import {
  type Declaration,
  defineOperation,
  type Operation,
  type OperationContext,
  type Outcome,
} from './operation.ts';
import { listValues, nameValues, portOf, type PortValues } from './ports.ts';

/** What `finish` works from. */
export interface Finishing<Inputs extends readonly string[], Params> extends Computed {
  readonly inputs: PortValues<Inputs>;
  readonly params: Params;
}

/** What `definePipeline` takes. */
export interface PipelineDefinition<
  Inputs extends readonly string[],
  Params extends z.ZodObject,
> extends Declaration<Inputs, Params> {
  /** Describes the graph. It, and `params`, must depend on their arguments alone: both are cached. */
  build(inputs: PortValues<Inputs, InputStage>, params: z.output<Params>): Built;
  /** The output is on the first input's scale, so a 1-bit or 10-bit file can be written as one. */
  readonly keepsLevels?: boolean;
  /** Host work after the graph. Without it, the images are the outputs and the figures the result. */
  finish?(
    computed: Finishing<Inputs, z.output<Params>>,
    context: OperationContext,
  ): Outcome | Promise<Outcome>;
}

/** Declares an operation that is a graph over images. It runs on every back end. */
export function definePipeline<
  const Inputs extends readonly string[],
  Params extends z.ZodObject = z.ZodObject<{}>,
>(definition: PipelineDefinition<Inputs, Params>): Operation {
  const ports = definition.inputs.map(portOf);
  const graph: GraphKernel<Record<string, unknown>> = {
    name: definition.name,
    params: definition.params ?? z.object({}),
    build: (stages, params) =>
      definition.build(
        nameValues(ports, stages) as PortValues<Inputs, InputStage>,
        params as z.output<Params>,
      ),
  };
  const operation = defineOperation<Inputs, Params>({
    ...definition,
    async run(inputs, params, context) {
      const images = listValues(ports, inputs) as Image[];
      // `finish` may read the inputs, so it must find them as they were.
      const isInput = images.some(({ data }) => data.buffer === context.into?.data.buffer);
      const computed = await context.graph(
        graph,
        images,
        params,
        isInput ? undefined : context.into,
      );
      const { images: made, figures } = computed;
      if (definition.finish) {
        return definition.finish({ images: made, figures, inputs, params }, context);
      }
      const { output } = made;
      const kept = definition.keepsLevels && output && { output: withLevelsOf(images[0], output) };
      return Object.assign({ result: figures }, made, kept);
    },
  });
  return {
    ...operation,
    graph,
    finishes: 'finish' in definition,
    keepsLevels: definition.keepsLevels,
  };
}
