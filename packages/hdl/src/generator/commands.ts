// The generator's commands, from the user's names and files to their reports.

import { resolve } from 'node:path';
import { Job, parseParameters, type RegisteredOperation, type Registry } from '@stripline/core';
import { saveWhole, writeError } from '@stripline/core/files';
import { imageKind, inputError, type z } from '@stripline/core/sdk';
import { loadProfile } from '../flow/profile.ts';
import { type Exploration, explore as exploreOptions } from './explore/explore.ts';
import { plot } from './explore/plot.ts';
import { EXPLORE_FLAGS, OVERLAY_FLAGS, PLAN_FLAGS } from './flag-schemas.ts';
import type { PipelineSource } from './folder/manifest.ts';
import { readDesign, type StoredCore } from './folder/store.ts';
import { generateCore, type GenerateReport } from './generate.ts';
import type { NamedImage } from './named-images.ts';
import type { GivenFlags } from './options.ts';
import { inputCount, type Pipeline } from './pipeline.ts';
import { planCore } from './plan/core.ts';
import { planOverlay } from './plan/overlay.ts';
import type { Plan } from './plan/report.ts';
import { type Verification, verifyCore } from './verify/verify.ts';

/** Rates are for frames so tall, where the user does not say. */
const USUAL_ROWS = 480;

/** The operations and formats that the user's plugins and files give. */
export interface Catalogue {
  readonly registry: Registry;
  find(name: string): Promise<RegisteredOperation>;
}

export interface ImageFiles {
  readonly inputs: readonly string[];
  readonly formatOptions: Readonly<Record<string, unknown>>;
  readonly output?: string;
}

export type VerifyReport = Omit<Verification, 'outputs'> & { readonly warnings: readonly string[] };

/** Where a core's pipeline is, for a program in any folder. */
export function sourceOf(folder: string, { source }: StoredCore): PipelineSource {
  return { ...source, folder: resolve(folder, source.folder) };
}

export async function pipelineOf(
  catalogue: Catalogue,
  { op, params, folder }: PipelineSource,
): Promise<Pipeline> {
  const { operation } = await catalogue.find(op);
  return {
    operation,
    params: await new Job(catalogue.registry, { folder }).prepare(operation, params),
  };
}

function readImages({ storage }: Job, names: readonly string[]): Promise<NamedImage[]> {
  return Promise.all(
    names.map(async (name) => ({ name, image: await storage.read(name, imageKind) })),
  );
}

export async function generate(
  catalogue: Catalogue,
  source: PipelineSource,
  flags: GivenFlags,
  folder: string,
): Promise<GenerateReport> {
  return generateCore({ pipeline: await pipelineOf(catalogue, source), source, flags, folder });
}

export async function verify(
  catalogue: Catalogue,
  source: PipelineSource,
  { core, folder }: { core: StoredCore; folder: string },
  { inputs, formatOptions, output }: ImageFiles,
): Promise<VerifyReport> {
  const job = new Job(catalogue.registry, { formatOptions });
  const pipeline = await pipelineOf(catalogue, source);
  if (output !== undefined) {
    if (inputs.length > inputCount(pipeline.operation, core.options)) {
      throw inputError(
        'bad-usage',
        '-o saves one frame, and there are several.',
        'Verify them one at a time.',
      );
    }
    await job.storage.checkTarget(output, imageKind);
  }
  const [images, design] = await Promise.all([readImages(job, inputs), readDesign(folder, core)]);
  const { outputs, ...report } = await verifyCore({ core, design, pipeline, images });
  if (output !== undefined) {
    await job.storage.write([{ name: output, kind: imageKind, value: outputs[0] }]);
  }
  return { ...report, warnings: job.report.warnings };
}

function checked<Schema extends z.ZodObject>(
  command: string,
  schema: Schema,
  flags: GivenFlags,
): z.output<Schema> {
  return parseParameters(
    `hdl ${command}`,
    schema,
    flags,
    `"stripline hdl ${command} --help" describes each option.`,
  );
}

export async function plan(
  catalogue: Catalogue,
  source: PipelineSource,
  flags: GivenFlags,
): Promise<Plan> {
  const { board, width, height = USUAL_ROWS } = checked('plan', PLAN_FLAGS, flags);
  return planCore(
    await pipelineOf(catalogue, source),
    { ...flags, width },
    loadProfile(board),
    height,
  );
}

export function sizeOverlay(flags: GivenFlags): ReturnType<typeof planOverlay> {
  const { board, width, height = USUAL_ROWS } = checked('plan', OVERLAY_FLAGS, flags);
  return planOverlay(loadProfile(board), width, height);
}

export async function explore(
  catalogue: Catalogue,
  source: PipelineSource,
  flags: GivenFlags,
  { inputs, formatOptions, output }: ImageFiles,
): Promise<Exploration & { readonly warnings: readonly string[] }> {
  const { fps, maxError } = checked('explore', EXPLORE_FLAGS, flags);
  if (output !== undefined && !output.toLowerCase().endsWith('.svg')) {
    throw inputError(
      'unsupported-format',
      `The plot is SVG, and ${output} is not.`,
      'End the name with .svg.',
    );
  }
  const job = new Job(catalogue.registry, { formatOptions });
  const pipeline = await pipelineOf(catalogue, source);
  const { fps: _fps, maxError: _maxError, ...fixed } = flags;
  const report = exploreOptions(pipeline, await readImages(job, inputs), fixed, { fps, maxError });
  if (output !== undefined) {
    await saveWhole(output, plot(pipeline.operation.name, report)).catch((error: unknown) =>
      Promise.reject(writeError(output, error)),
    );
  }
  return { ...report, warnings: job.report.warnings };
}
