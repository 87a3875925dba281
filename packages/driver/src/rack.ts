import { type Engine, remember } from '@stripline/core/sdk';
import { type BoardProfile, loadProfile } from '@stripline/hdl';
import { Board } from './board.ts';
import { simulator } from './transports/simulator.ts';
import type { PortOpener } from './transports/transport.ts';

/** The profile that `sim` or `sim:<profile>` names. Nothing for a port's path. */
export function simulatedProfile(name: string): BoardProfile | undefined {
  const match = /^sim(?::(.*))?$/.exec(name);
  return match ? loadProfile(match[1]) : undefined;
}

/** Long enough to bridge the kernels of one job. */
const PORT_LINGER_MS = 250;

interface Slot {
  board?: Board;
  release?: NodeJS.Timeout;
  /** Settles when the last user in the queue is done. */
  free: Promise<unknown>;
}

export interface BoardRequest {
  readonly name: string;
  /** What a virtual board is to be built with. */
  readonly engines: readonly Engine[];
  onCompiling(): void;
}

/**
 * Gives boards to one user at a time. A virtual board is kept for the next, while a port is given
 * back once it falls idle, so that other programs can have it.
 */
export class Rack {
  readonly #openPort: PortOpener;
  readonly #slots = new Map<string, Slot>();

  constructor(openPort: PortOpener) {
    this.#openPort = openPort;
  }

  use<Result>(
    request: BoardRequest,
    work: (board: Board) => Result | Promise<Result>,
  ): Promise<Result> {
    const { name, engines } = request;
    const profile = simulatedProfile(name);
    const key = profile ? JSON.stringify([name, engines]) : name;
    const slot = remember(this.#slots, key, (): Slot => ({ free: Promise.resolve() }));
    const result = slot.free.then(async () => {
      clearTimeout(slot.release);
      if (!slot.board?.isOpen) {
        slot.board = await Board.open(name, (listener) =>
          profile
            ? simulator(profile, engines, () => request.onCompiling())(listener)
            : this.#openPort(name, listener),
        );
      }
      try {
        return await work(slot.board);
      } finally {
        if (!profile) {
          slot.release = setTimeout(() => void slot.board?.close(), PORT_LINGER_MS).unref();
        }
      }
    });
    slot.free = result.catch(() => {});
    return result;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#slots.values()].map(async ({ board }) => board?.close()));
  }
}
