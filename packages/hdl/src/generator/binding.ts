// Joins a core that has been generated to the pipeline and the images that it is to run on.

import {
  type Graph,
  type GraphValues,
  interpretAsCore,
  shapeOfOutput,
} from '@stripline/core/passes';
import type { Image, ImageShape } from '@stripline/core/sdk';
import type { CoreOptions } from './options.ts';
import { cutPhases, type Phase } from './passes/cut-phases.ts';
import { type Pipeline, type Streamed, streamedPart } from './pipeline.ts';
import { hashOf } from './template/hash.ts';
import { type Template, templateOf } from './template/template.ts';

export interface BoundPhase extends Phase {
  /** Of this frame, in the types that the core gives. */
  readonly outputs: readonly ImageShape[];
}

export interface Binding {
  /** A core with this hash computes the pipeline, once it has the template's settings. */
  readonly hash: string;
  readonly template: Template;
  readonly streamed: Streamed;
  phasesAfter(cuts: readonly number[]): BoundPhase[];
}

export function bindCore(pipeline: Pipeline, options: CoreOptions, height: number): Binding {
  const template = templateOf(pipeline, options, [height]);
  const streamed = streamedPart(pipeline, options.flags, height);
  const { size } = streamed.graph.outputs[0].planes[0];
  const outputsOf = ({ outputs }: Graph): ImageShape[] =>
    outputs.map((output) => ({ ...shapeOfOutput(output), width: size.width, height: size.height }));
  return {
    hash: hashOf(template, options),
    template,
    streamed,
    phasesAfter: (cuts) =>
      cutPhases(template.graph, cuts).map((phase) => ({
        ...phase,
        outputs: outputsOf(phase.graph),
      })),
  };
}

/** What the reference interpreter makes of the graph's own inputs. */
export function referenceOf(
  { graph }: Streamed,
  images: readonly Image[],
  { format, memo }: Pick<CoreOptions, 'format' | 'memo'>,
): GraphValues {
  return interpretAsCore(graph, { images, scalars: new Map(), format, memo });
}
