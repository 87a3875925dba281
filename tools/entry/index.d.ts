export { StriplineError } from '@stripline/core/errors';
export type { Image } from '@stripline/core/sdk';
export {
  type FileOptions,
  type Lab,
  open,
  type OpenOptions,
  type RunOptions,
  type RunResult,
} from '@stripline/daemon';
