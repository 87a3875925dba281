import { Worker } from 'node:worker_threads';
import { failure, StriplineError } from '@stripline/core/sdk';
import type { BoardMessage, BoardOrder } from './board-worker.ts';

const COMPILE_MINUTES = 10;

export interface VirtualBoardListener {
  onData(bytes: Uint8Array): void;
  onExit(): void;
  /** The design is not in the cache, so starting will take some seconds. */
  onCompiling?(): void;
}

/** The overlay's Verilog, clocked on a thread of its own. It does not keep the process alive. */
export interface VirtualBoard {
  write(bytes: Uint8Array): void;
  close(): Promise<void>;
}

export function startVirtualBoard(
  order: BoardOrder,
  listener: VirtualBoardListener,
): Promise<VirtualBoard> {
  const entry = new URL('../../dist/simulator/board-worker.js', import.meta.url);
  const worker = new Worker(entry, { workerData: order, execArgv: [] });
  const board: VirtualBoard = {
    // Copied, since posting a view would send the whole pool that it is cut from.
    write: (bytes) => worker.postMessage(new Uint8Array(bytes)),
    async close() {
      await worker.terminate();
    },
  };
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      clearTimeout(deadline);
      reject(error);
      void worker.terminate();
    };
    const deadline = setTimeout(() => {
      const message = `The virtual board took over ${COMPILE_MINUTES} minutes to compile.`;
      fail(failure('timeout', message, 'Use fewer engines.'));
    }, COMPILE_MINUTES * 60_000);
    worker.on('error', fail).on('exit', () => listener.onExit());
    worker.on('message', (message: BoardMessage) => {
      if (message instanceof Uint8Array) return listener.onData(message);
      if (message === 'compiling') return listener.onCompiling?.();
      if (message !== 'ready') return fail(new StriplineError(message));
      clearTimeout(deadline);
      worker.unref();
      resolve(board);
    });
  });
}
