import { existsSync, realpathSync } from 'node:fs';

/** Where a path's links lead. One that leads to nothing stays as it is. */
export function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : path;
}
