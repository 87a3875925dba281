// `@stripline/hdl/generator`: from a pipeline to a fixed-function core.

export { estimateResources } from './area/estimate.ts';
export { capacityOf } from './area/resources.ts';
export { loadCore } from './board/engine.ts';
export { type CoreMatch, matchCore } from './board/host.ts';
export type { Exploration } from './explore/explore.ts';
export type { Plan } from './plan/report.ts';
export { designCore, tryDraft } from './fit.ts';
export type { Manifest, PipelineSource } from './folder/manifest.ts';
export { readDesign, readManifest } from './folder/store.ts';
export { coreFiles, type GenerateReport } from './generate.ts';
export { FLAG_SCHEMAS } from './flag-schemas.ts';
export { coreSources } from './verilog/sources.ts';
export { verifyCore } from './verify/verify.ts';
export * from './commands.ts';
