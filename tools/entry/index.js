export { StriplineError } from '@stripline/core/errors';
export { open } from '@stripline/daemon';
