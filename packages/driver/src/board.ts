import { type Strip, unavailableError } from '@stripline/core/sdk';
import { decodeDescription, type OverlayDescription, PROTOCOL_VERSION } from '@stripline/hdl';
import { Link } from './link/link.ts';
import { COUNTER_MODULUS, Reply, Request } from './link/messages.ts';
import { StripQueue } from './link/strip-queue.ts';
import { type Counters, Transfer } from './link/transfer.ts';
import type { Connect } from './transports/transport.ts';

const MOST_FRUITLESS_EPOCHS = 50;
const FLASH_HINT =
  'Load the bitstream from "stripline hdl build", and check that this is its port.';

export interface Traffic extends Counters {
  bytesSent: number;
  bytesReceived: number;
}

export interface StreamOptions {
  readonly signal: AbortSignal;
  onOutput(bytes: number): void;
}

async function shakeHands(link: Link): Promise<Reply> {
  const reply = await link.ask(
    { kind: Request.Kind.HELLO },
    ({ kind }) => kind === Reply.Kind.DESCRIPTION,
  );
  if (!reply) {
    const cause = link.bytesReceived > 0 ? 'sends something else' : 'is silent';
    throw unavailableError(
      'not-a-board',
      `No overlay answers on ${link.name}: it ${cause}.`,
      FLASH_HINT,
    );
  }
  const [version] = reply.description;
  if (version === PROTOCOL_VERSION) return reply;
  const message = `The overlay on ${link.name} speaks protocol ${version}, not ${PROTOCOL_VERSION}.`;
  throw unavailableError('wrong-protocol', message, FLASH_HINT);
}

/** An overlay that has answered the handshake. It runs one stream at a time. */
export class Board {
  readonly description: OverlayDescription;
  readonly #link: Link;
  readonly #counters: Counters = { cycles: 0, controlWords: 0, payloadBytesSent: 0, retries: 0 };
  #epoch: number;

  private constructor(link: Link, greeting: Reply) {
    this.description = decodeDescription(greeting.description);
    this.#link = link;
    this.#epoch = greeting.epoch;
  }

  static async open(name: string, connect: Connect): Promise<Board> {
    const link = await Link.open(name, connect);
    try {
      return new Board(link, await shakeHands(link));
    } catch (error) {
      await link.close();
      throw error;
    }
  }

  get name(): string {
    return this.#link.name;
  }

  get isOpen(): boolean {
    return this.#link.isOpen;
  }

  /** Totals since it was opened. */
  get traffic(): Traffic {
    const { bytesSent, bytesReceived } = this.#link;
    return { ...this.#counters, bytesSent, bytesReceived };
  }

  /** Runs strips on the engine in `slot`. Lost bytes cost time, and never pixels. */
  async stream(
    slot: number,
    setup: readonly number[],
    strips: Iterable<Strip>,
    options: StreamOptions,
  ): Promise<void> {
    const queue = new StripQueue(strips);
    const { bufferBytes } = this.description;
    for (let fruitless = 0; fruitless < MOST_FRUITLESS_EPOCHS;) {
      const epoch = (this.#epoch = (this.#epoch + 1) % COUNTER_MODULUS);
      const keptBefore = queue.bytesKept;
      await this.#askStatus({ kind: Request.Kind.RESET, engine: slot });
      const [link, counters] = [this.#link, this.#counters];
      if (
        await new Transfer({ link, epoch, bufferBytes, setup, queue, counters, ...options }).run()
      ) {
        return;
      }
      counters.retries++;
      queue.rewind();
      fruitless = queue.bytesKept > keptBefore ? 0 : fruitless + 1;
    }
    throw this.#link.lost('loses too many bytes to finish a row');
  }

  /** Reads a register of the engine that ran last. */
  async peek(registerIndex: number): Promise<number> {
    // A status that was already on its way has the old register's value, so take the second.
    const request = { kind: Request.Kind.STATUS, registerIndex };
    await this.#askStatus(request);
    return (await this.#askStatus(request)).registerValue;
  }

  close(): Promise<void> {
    return this.#link.close();
  }

  async #askStatus(request: Request): Promise<Reply> {
    const isAnswer = ({ kind, epoch }: Reply): boolean =>
      kind === Reply.Kind.STATUS && epoch === this.#epoch;
    const reply = await this.#link.ask({ ...request, epoch: this.#epoch }, isAnswer);
    if (reply) return reply;
    throw this.#link.lost('stopped answering');
  }
}
