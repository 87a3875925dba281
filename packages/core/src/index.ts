// For the programs that host plugins. Plugins themselves import `./sdk`.

export { checkImage } from './data/image.ts';
export { isStream } from './data/streams.ts';
export * from './errors.ts';
export { flushToDisk, setDraftPolicy, sweepDrafts } from './files/draft-policy.ts';
export { realPathOf } from './files/real-path.ts';
export { type Approximation, approximationOf } from './runtime/approximation.ts';
export { checkPlugin } from './runtime/check-plugin.ts';
export type { Forecast } from './runtime/forecast.ts';
export { type GraphPlan, originOf, phaseName, planGraph } from './runtime/graph-kernel.ts';
export { inputPorts } from './runtime/inputs.ts';
export * from './runtime/job.ts';
export * from './runtime/options.ts';
export { watchOutcome } from './runtime/outcome.ts';
export { runsOverFrames } from './runtime/over-frames.ts';
export { parseParameters } from './runtime/parameters.ts';
export { listValues, nameValues } from './sdk/ports.ts';
export { type Placement, POLICIES } from './runtime/placement.ts';
export * from './runtime/registry.ts';
export { summarise } from './runtime/summarise.ts';
export type { PendingWrite, Storage } from './runtime/storage.ts';
