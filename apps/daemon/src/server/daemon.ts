import { once } from 'node:events';
import { chmod, mkdir, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { failure } from '@stripline/core/errors';
import { openPortDirectly } from '@stripline/driver/plugin';
import { daemonStatus } from '../control/lifecycle.ts';
import { ChildPool } from './child-pool.ts';
import { PortLender } from './port-lender.ts';
import { addRoutes } from './routes.ts';

/** Makes the socket's place ready, clearing any socket that a dead daemon left. */
async function claimSocket(): Promise<string> {
  const status = await daemonStatus();
  if (status.running) {
    throw failure(
      'daemon-running',
      `This home has a daemon, process ${status.pid}.`,
      'Stop it with "stripline daemon stop".',
    );
  }
  if (process.platform !== 'win32') {
    await mkdir(dirname(status.socket), { recursive: true });
    await chmod(dirname(status.socket), 0o700);
    await rm(status.socket, { force: true });
  }
  return status.socket;
}

/** Serves this home's socket, logging to standard error, until it is told to stop. */
export async function runDaemon(onReady?: () => Promise<void>): Promise<void> {
  const { fastify } = await import('fastify');
  const server = fastify({
    logger: { stream: process.stderr, timestamp: () => `,"time":"${new Date().toISOString()}"` },
    disableRequestLogging: true,
    forceCloseConnections: true,
  });
  const children = new ChildPool();
  const lender = new PortLender(openPortDirectly);
  const running = new AbortController();
  const stop = (): void => running.abort();
  const stopped = once(running.signal, 'abort');

  addRoutes(server, children, stop);
  server.server.on('upgrade', (request, socket) => {
    const url = new URL(request.url ?? '', 'http://daemon');
    const port = url.pathname === '/v1/boards/link' && url.searchParams.get('port');
    if (port) void lender.lend(port, socket).then(() => server.log.info({ port }, 'lease ended'));
    else socket.destroy();
  });
  await server.listen({ path: await claimSocket() });
  process.once('SIGTERM', stop).once('SIGINT', stop);
  children.warm();
  await onReady?.();

  await stopped;
  children.close();
  await lender.close();
  await server.close();
  server.log.info('stopped');
}
