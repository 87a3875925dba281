import { once } from 'node:events';
import { realpath } from 'node:fs/promises';
import type { Duplex } from 'node:stream';
import { asStriplineError } from '@stripline/core/errors';
import { remember } from '@stripline/core/sdk';
import type { PortOpener, Transport } from '@stripline/driver/plugin';
import { LINK_PROTOCOL } from '../control/borrow-port.ts';

interface HeldPort {
  transport?: Transport;
  borrower?: Duplex;
  /** Settles when the last borrower in the queue is done. */
  free: Promise<void>;
}

const GRANTED = `HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: ${LINK_PROTOCOL}\r\n\r\n`;
const REFUSED =
  'HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\nContent-Type: application/json\r\n\r\n';

/** Keeps boards' ports open, and lends each to one borrower at a time. It only passes bytes. */
export class PortLender {
  readonly #openPort: PortOpener;
  readonly #ports = new Map<string, HeldPort>();
  readonly #borrowers = new Set<Duplex>();

  constructor(openPort: PortOpener) {
    this.#openPort = openPort;
  }

  /** Settles when the borrower has had its turn. */
  async lend(path: string, borrower: Duplex): Promise<void> {
    this.#borrowers.add(borrower);
    borrower.on('error', () => borrower.destroy()).on('end', () => borrower.destroy());
    borrower.on('close', () => this.#borrowers.delete(borrower));
    // Two names of one device must share a queue.
    const device = await realpath(path).catch(() => path);
    const port = remember(this.#ports, device, (): HeldPort => ({ free: Promise.resolve() }));
    port.free = port.free
      .then(() => this.#serve(path, port, borrower))
      .catch(
        (error: unknown) =>
          void borrower.end(REFUSED + JSON.stringify({ error: asStriplineError(error) })),
      );
    await port.free;
  }

  async close(): Promise<void> {
    for (const borrower of this.#borrowers) borrower.destroy();
    await Promise.all([...this.#ports.values()].map(async ({ transport }) => transport?.close()));
  }

  async #serve(path: string, port: HeldPort, borrower: Duplex): Promise<void> {
    port.transport ??= await this.#openPort(path, {
      onData: (bytes) => port.borrower?.write(bytes),
      onEnd: () => {
        port.transport = undefined;
        port.borrower?.destroy();
      },
    });
    if (borrower.destroyed) return;
    port.borrower = borrower;
    borrower.on('data', (bytes: Buffer) => port.transport?.write(bytes)).write(GRANTED);
    await once(borrower, 'close').catch(() => {});
    port.borrower = undefined;
  }
}
