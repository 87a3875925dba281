import { asStriplineError } from '@stripline/core/errors';
import { type Engine, remember } from '@stripline/core/sdk';
import type { Berth } from './berths.ts';
import { Board } from './board.ts';
import { Devices } from './devices/devices.ts';
import type { Tap } from './link/link.ts';
import { simulator, type SimulatorOptions } from './transports/simulator.ts';
import type { Connect, PortOpener } from './transports/transport.ts';

/** Long enough to bridge the kernels of one job. */
const PORT_LINGER_MS = 250;
/** A board that was slow to fail is left alone for this many times as long, if it can be done without. */
const REST_FACTOR = 10;

export interface BoardRequest extends SimulatorOptions {
  /** What a virtual board is to be built with. */
  readonly engines?: readonly Engine[];
  readonly tap?: Tap;
  /** Do not wait again for a board that has just failed to answer. */
  readonly isOptional?: boolean;
}

/** The use of a board, until `release` is called. */
export interface Hold {
  readonly board: Board;
  release(): void;
}

interface Slot {
  board?: Board;
  linger?: NodeJS.Timeout;
  /** Another program is waiting for the port, so it goes back before the next use. */
  isRecalled?: boolean;
  failure?: { readonly error: unknown; readonly until: number };
  /** Settles when the last user in the queue is done. */
  free: Promise<void>;
}

/**
 * Gives boards to one user at a time. A virtual board is kept for the next, while a port is given
 * back once it falls idle, so that other programs can have it. Each use looks for the board afresh,
 * so one that was unplugged is used again when it returns.
 */
export class Rack {
  readonly devices: Devices;
  readonly openPort: PortOpener;
  readonly #slots = new Map<string, Slot>();

  constructor(openPort?: PortOpener, devices = new Devices()) {
    this.devices = devices;
    this.openPort = openPort ?? ((port, listener) => devices.open(port, listener));
  }

  async hold(berth: Berth, request: BoardRequest = {}): Promise<Hold> {
    const { port, profile, core } = berth;
    const key = profile
      ? JSON.stringify([port, profile, core ?? request.engines, request.vcd])
      : port;
    const slot = remember(this.#slots, key, (): Slot => ({ free: Promise.resolve() }));
    const turn = slot.free;
    let release!: () => void;
    slot.free = new Promise((resolve) => {
      release = () => {
        if (!profile) {
          slot.linger = setTimeout(() => void slot.board?.close(), PORT_LINGER_MS).unref();
        }
        resolve();
      };
    });
    await turn;
    clearTimeout(slot.linger);
    try {
      return { board: await this.#boardIn(slot, berth, request), release };
    } catch (error) {
      release();
      throw error;
    }
  }

  async use<Result>(
    berth: Berth,
    request: BoardRequest,
    work: (board: Board) => Result | Promise<Result>,
  ): Promise<Result> {
    const hold = await this.hold(berth, request);
    try {
      return await work(hold.board);
    } finally {
      hold.release();
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#slots.values()].map(async ({ board }) => board?.close()));
  }

  async #boardIn(slot: Slot, berth: Berth, request: BoardRequest): Promise<Board> {
    const started = performance.now();
    if (slot.board?.link.isOpen && !slot.isRecalled) {
      slot.board.link.tap = request.tap;
      return slot.board;
    }
    await slot.board?.close();
    slot.isRecalled = false;
    if (request.isOptional && slot.failure && started < slot.failure.until) {
      throw slot.failure.error;
    }
    try {
      const connect = this.#connector(slot, berth, request);
      slot.board = await Board.open(berth.name, connect, request.tap);
      slot.failure = undefined;
      return slot.board;
    } catch (error) {
      const isSilent = asStriplineError(error).code === 'not-a-board';
      if (isSilent) {
        slot.failure = { error, until: started + REST_FACTOR * (performance.now() - started) };
      }
      throw error;
    }
  }

  #connector(slot: Slot, { port, profile, core }: Berth, request: BoardRequest): Connect {
    if (profile) return simulator(profile, core ? [core] : (request.engines ?? []), request);
    const onRecall = (): void => void (slot.isRecalled = true);
    return async (listener) => this.openPort(await this.devices.locate(port), listener, onRecall);
  }
}
