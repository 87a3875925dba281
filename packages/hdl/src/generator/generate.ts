import { relative, resolve } from 'node:path';
import { hasRealStages } from '@stripline/core/passes';
import type { SourceFiles } from '../overlay/verilog-text.ts';
import { engineModule, shapeOf } from './board/engine-module.ts';
import type { CoreDesign } from './design.ts';
import { designCore } from './fit.ts';
import { type Manifest, manifestOf, type PipelineSource } from './folder/manifest.ts';
import { writeCore } from './folder/store.ts';
import type { GivenFlags } from './options.ts';
import type { Pipeline } from './pipeline.ts';
import { coreSources } from './verilog/sources.ts';
import { testbenchFiles } from './verilog/testbench.ts';
import { vectorsFor } from './verilog/vectors.ts';

export interface GenerateRequest {
  readonly pipeline: Pipeline;
  readonly source: PipelineSource;
  readonly flags: GivenFlags;
  readonly folder: string;
}

export type GenerateReport = Manifest & { readonly warnings: readonly string[] };

function warningsOf({ name, graph, options, phases, hostStages }: CoreDesign): string[] {
  const { format, phases: asksPhases } = options.flags;
  return [
    ...hostStages.map(({ stage, reason }) => `The core leaves ${stage} to the host: ${reason}.`),
    ...(format && !hasRealStages(graph)
      ? [`${name} has no real-valued stage, so --format did nothing.`]
      : []),
    ...(asksPhases && phases.length === 1
      ? ['No cut is needed or saves RAM, so --phases did nothing.']
      : []),
  ];
}

/** Every file of a core, and its manifest. */
export function coreFiles(
  pipeline: Pipeline,
  design: CoreDesign,
  source: PipelineSource,
): { files: SourceFiles; manifest: Manifest } {
  const { top, files } = coreSources(design);
  const testbench = testbenchFiles(design, vectorsFor(pipeline, design));
  const engine = design.options.profile && {
    top: `${top}_engine`,
    file: `${top}_engine.v`,
    shape: shapeOf(design, pipeline),
  };
  return {
    files: {
      ...files,
      ...testbench,
      ...(engine && { [engine.file]: engineModule(engine.top, design, engine.shape) }),
    },
    manifest: manifestOf(design, {
      files: Object.keys(files),
      testbench: Object.keys(testbench),
      engine,
      source,
    }),
  };
}

/** Nothing is written unless the request can be met. */
export async function generateCore({
  pipeline,
  source,
  flags,
  folder,
}: GenerateRequest): Promise<GenerateReport> {
  const design = designCore(pipeline, flags);
  const home = relative(resolve(folder), source.folder) || '.';
  const { files, manifest } = coreFiles(pipeline, design, { ...source, folder: home });
  await writeCore(folder, files, manifest);
  return { ...manifest, warnings: warningsOf(design) };
}
