import { createHash } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { homeFolder } from '@stripline/core/files';

/** macOS allows 104 bytes, and Linux 108. */
const LONGEST_SOCKET_PATH = 100;

export function logPath(): string {
  return join(homeFolder(), 'daemon.log');
}

/** A socket takes no mode of its own everywhere, so it lies in a folder that is private. */
export function socketPath(): string {
  const home = homeFolder();
  const name = `stripline-${createHash('sha256').update(home).digest('hex').slice(0, 16)}`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\${name}`;
  const usual = join(home, 'run', 'daemon.sock');
  return Buffer.byteLength(usual) <= LONGEST_SOCKET_PATH
    ? usual
    : join(tmpdir(), name, 'daemon.sock');
}
