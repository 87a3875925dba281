import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

function platformFolder(purpose: 'state' | 'cache'): string {
  const { env, platform } = process;
  if (platform === 'win32') {
    return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'stripline', purpose);
  }
  if (platform === 'darwin') {
    const library = purpose === 'cache' ? 'Caches' : 'Application Support';
    return join(homedir(), 'Library', library, 'stripline');
  }
  const base =
    purpose === 'cache'
      ? env.XDG_CACHE_HOME || join(homedir(), '.cache')
      : env.XDG_STATE_HOME || join(homedir(), '.local', 'state');
  return join(base, 'stripline');
}

/** Where settings, jobs, the socket and logs live. */
export function homeFolder(): string {
  return resolve(process.env.STRIPLINE_HOME || platformFolder('state'));
}

/** Where things live that can be deleted at any time. */
export function cacheFolder(): string {
  return resolve(process.env.STRIPLINE_CACHE || platformFolder('cache'));
}

/** The place in the cache for whatever is made from exactly these ingredients. */
export function cachePath(section: string, ingredients: readonly string[], suffix = ''): string {
  const hash = createHash('sha256').update(JSON.stringify(ingredients)).digest('hex');
  return join(cacheFolder(), section, hash.slice(0, 32) + suffix);
}
