// The public SDK, `stripline/sdk`. Built-in plugins get no more than this and its subpaths.

export { z } from 'zod';
export * from '../arithmetic.ts';
export * from '../collections.ts';
export {
  bytesOf,
  createImage,
  describeShape,
  firstDifference,
  type Image,
  type ImageShape,
  type PixelDifference,
  SAMPLE_TYPES,
  type Samples,
  type SampleType,
  sameShape,
  sameSize,
  type Size,
  type Levels,
  withLevelsOf,
} from '../data/image.ts';
export * from '../data/clip.ts';
export * from '../data/kind.ts';
export type { Matrix } from '../dsl/masks.ts';
export { type RealOperand, RealStage } from '../dsl/real-stage.ts';
export type { Rounding } from '../dsl/rounding.ts';
export { Scalar } from '../dsl/scalar.ts';
export { type BorderOptions, type ExtremeOptions, type Operand, Stage } from '../dsl/stage.ts';
export { failure, inputError, messageOf, StriplineError, unavailableError } from '../errors.ts';
export type { Range } from '../graph/range.ts';
export * from '../registers.ts';
export * from './backend.ts';
export * from './engine.ts';
export * from './file-faults.ts';
export * from './format.ts';
export * from './kernel.ts';
export * from './operation.ts';
export * from './parameters.ts';
export * from './pipeline.ts';
export * from './plugin.ts';
export * from './slices.ts';
export * from './text.ts';
export type { Port, PortDeclaration, PortValues } from './ports.ts';
