import { once } from 'node:events';
import { cacheFolder, homeFolder } from '@stripline/core/files';
import { openPortDirectly } from '@stripline/driver/plugin';
import { ChildPool } from './child-pool.ts';
import { claimSocket } from './claim-socket.ts';
import { PortLender } from './port-lender.ts';
import { addRoutes } from './routes.ts';

/** Serves this home's socket, logging to standard error, until it is told to stop. */
export async function runDaemon(onReady?: () => Promise<void>): Promise<void> {
  // Children work in their clients' folders, where relative names would mean something else.
  Object.assign(process.env, { STRIPLINE_HOME: homeFolder(), STRIPLINE_CACHE: cacheFolder() });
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
  await claimSocket((path) => server.listen({ path }));
  process.once('SIGTERM', stop).once('SIGINT', stop);
  children.warm();
  await onReady?.();

  await stopped;
  children.close();
  await lender.close();
  await server.close();
  server.log.info('stopped');
}
