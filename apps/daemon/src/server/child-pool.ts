import { type ChildProcess, fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { failure, StriplineError } from '@stripline/core/errors';
import type { Delivery, Order } from './child.ts';

/** How long a cancelled job has to tidy up before its process is killed. */
const GRACE_MS = 2000;

/** A child that is writing removes its drafts on SIGTERM, and any other simply ends. */
function dismiss(child: ChildProcess): void {
  const killer = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
  child.once('exit', () => clearTimeout(killer)).kill('SIGTERM');
}

function deliveryFrom(child: ChildProcess): Promise<Delivery> {
  return new Promise((resolve, reject) => {
    const onExit = (code: number | null, signal: string | null): void => {
      const how = signal ? `was killed by ${signal}` : `exited with status ${code}`;
      reject(
        failure(
          'op-crashed',
          `The operation's process ${how}.`,
          '"stripline daemon logs" may say why.',
        ),
      );
    };
    child.once('exit', onExit).once('message', (delivery: Delivery) => {
      child.off('exit', onExit);
      resolve(delivery);
    });
  });
}

/** Runs requests in child processes, so that an operation that crashes takes only itself down. */
export class ChildPool {
  readonly #children = new Set<ChildProcess>();
  #idle: ChildProcess[] = [];

  async carryOut(order: Order, signal: AbortSignal): Promise<unknown> {
    const child = this.#idle.pop() ?? this.#fork();
    let killer: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      child.send('cancel');
      killer = setTimeout(() => dismiss(child), GRACE_MS);
    };
    signal.addEventListener('abort', cancel);
    try {
      child.send(order);
      const delivery = await deliveryFrom(child);
      if (!delivery.isSpent && this.#idle.length < availableParallelism()) this.#idle.push(child);
      else dismiss(child);
      if (this.#idle.length === 0) this.warm();
      if ('error' in delivery) throw new StriplineError(delivery.error);
      return delivery.answer;
    } finally {
      signal.removeEventListener('abort', cancel);
      clearTimeout(killer);
    }
  }

  /** Starts a child ahead of need. */
  warm(): void {
    this.#idle.push(this.#fork());
  }

  close(): void {
    this.#children.forEach(dismiss);
  }

  #fork(): ChildProcess {
    const child = fork(new URL('../../dist/server/child.js', import.meta.url), { execArgv: [] });
    this.#children.add(child);
    // A failed send means that the child is gone, and its exit reports that.
    child.on('error', () => child.kill('SIGKILL'));
    child.on('exit', () => {
      this.#children.delete(child);
      this.#idle = this.#idle.filter((other) => other !== child);
    });
    return child;
  }
}
