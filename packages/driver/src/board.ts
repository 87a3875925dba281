import { isDeepStrictEqual } from 'node:util';
import { type StriplineError, unavailableError } from '@stripline/core/sdk';
import {
  decodeDescription,
  ECHO_SLOT,
  type OverlayDescription,
  PROTOCOL_VERSION,
  SAFE_BAUD,
} from '@stripline/hdl';
import { meddlerHint } from './devices/advice.ts';
import { Link, type Tap } from './link/link.ts';
import { Reply, Request } from './link/messages.ts';
import { negotiate, type Pace } from './link/negotiation.ts';
import { type EpochWork, noCounters, Session } from './link/session.ts';
import type { Counters } from './link/transfer.ts';
import type { Connect } from './transports/transport.ts';

const MOST_FRUITLESS_EPOCHS = 50;
/** A line is too noisy for its rate if so many faults come within so many bytes. */
const NOISE = { faults: 16, bytes: 32_768 };
/** How long a board that has gone quiet gets to answer at the safe rate. */
const SECOND_CHANCE_POLLS = 10;
const FLASH_HINT = 'Load an overlay with "stripline board flash", and check that this is its port.';
const FIFO_HINT = `${FLASH_HINT} An FT232H's EEPROM must select 245 FIFO mode.`;

export interface Traffic extends Counters {
  bytesSent: number;
  bytesReceived: number;
}

export type StreamWork = Omit<EpochWork, 'shouldStop'>;

function greet(link: Link, polls?: number): Promise<Reply | undefined> {
  return link.ask(
    { kind: Request.Kind.HELLO },
    ({ kind }) => kind === Reply.Kind.DESCRIPTION,
    polls,
  );
}

function notABoard({ name, bytesReceived, isUart }: Link): StriplineError {
  const cause = bytesReceived > 0 ? 'sends something else' : 'is silent';
  const hint = isUart
    ? [FLASH_HINT, meddlerHint('ModemManager')].filter(Boolean).join(' ')
    : FIFO_HINT;
  return unavailableError('not-a-board', `No overlay answers on ${name}: it ${cause}.`, hint);
}

async function shakeHands(link: Link): Promise<Reply> {
  // A borrowed port is still at its last user's rate.
  await link.setBaud(SAFE_BAUD);
  const reply = await greet(link);
  if (!reply) throw notABoard(link);
  const [version] = reply.description;
  if (version === PROTOCOL_VERSION) return reply;
  const message = `The overlay on ${link.name} speaks protocol ${version}, not ${PROTOCOL_VERSION}.`;
  throw unavailableError(
    'wrong-protocol',
    message,
    'Build it again with "stripline hdl build", and load that.',
  );
}

/** An overlay that has answered the handshake. It runs one stream at a time. */
export class Board {
  readonly description: OverlayDescription;
  readonly link: Link;
  #pace: Pace;
  readonly #session: Session;
  readonly #counters = noCounters();
  /** The retries when noise was last judged, and the bytes taken since. */
  #noise = { retries: 0, bytes: 0 };

  private constructor(session: Session, description: OverlayDescription, pace: Pace) {
    this.description = description;
    this.link = session.link;
    this.#session = session;
    this.#pace = pace;
  }

  static async open(name: string, connect: Connect, tap?: Tap): Promise<Board> {
    const link = await Link.open(name, connect);
    link.tap = tap;
    try {
      const greeting = await shakeHands(link);
      const description = decodeDescription(greeting.description);
      const session = new Session(link, greeting.epoch, description.bufferBytes);
      return new Board(session, description, await negotiate(session, description));
    } catch (error) {
      await link.close();
      throw error;
    }
  }

  get name(): string {
    return this.link.name;
  }

  get pace(): Pace {
    return this.#pace;
  }

  /** Totals since it was opened. */
  get traffic(): Traffic {
    const { bytesSent, bytesReceived } = this.link;
    return { ...this.#counters, bytesSent, bytesReceived };
  }

  /** Runs a queue's strips on the engine in `slot`. Lost bytes cost time, and never pixels. */
  async stream(slot: number, work: StreamWork): Promise<void> {
    const { queue } = work;
    for (let fruitless = 0; fruitless < MOST_FRUITLESS_EPOCHS;) {
      const keptBefore = queue.bytesKept;
      if (await this.#attempt(slot, work)) return;
      this.#counters.retries++;
      queue.rewind();
      fruitless = queue.bytesKept > keptBefore ? 0 : fruitless + 1;
    }
    throw await this.#lose('loses too many bytes to finish a row');
  }

  /** Returns whether so many bytes come back from the echo slot with no fault. */
  async echo(bytes: number): Promise<boolean> {
    await this.select(ECHO_SLOT);
    return this.#session.echo(bytes);
  }

  /** Chooses an engine, and resets it. */
  async select(slot: number): Promise<void> {
    if (!(await this.#session.reset({ engine: slot }))) throw await this.#lose('stopped answering');
  }

  /** The board's counts, and a register of the engine that was chosen last. */
  async status(registerIndex = 0): Promise<Reply> {
    // A status that was already on its way has the old register's value, so take the second.
    const reply =
      (await this.#session.status(registerIndex)) && (await this.#session.status(registerIndex));
    if (reply) return reply;
    throw await this.#lose('stopped answering');
  }

  close(): Promise<void> {
    return this.link.close();
  }

  /** One epoch. If it fails through noise or silence, the line slows down for the next. */
  async #attempt(slot: number, work: StreamWork): Promise<boolean> {
    let isNoisy = false;
    const shouldStop = (bytesTaken: number): boolean => (isNoisy = this.#hasGrownNoisy(bytesTaken));
    const isReset = await this.#session.reset({ engine: slot });
    if (isReset && (await this.#session.transfer({ ...work, shouldStop }, this.#counters))) {
      return true;
    }
    if (isNoisy || this.link.isSilent) await this.#slowDown();
    return false;
  }

  get #canSlowDown(): boolean {
    return (this.#pace.baud ?? 0) > SAFE_BAUD;
  }

  #hasGrownNoisy(bytesTaken: number): boolean {
    const { retries } = this.#counters;
    const bytes = (this.#noise.bytes += bytesTaken);
    if (retries - this.#noise.retries < NOISE.faults) return false;
    this.#noise = { retries, bytes: 0 };
    return bytes < NOISE.bytes && this.#canSlowDown;
  }

  async #slowDown(): Promise<void> {
    if (this.#canSlowDown) await this.link.setBaud(SAFE_BAUD);
    const greeting = this.#canSlowDown && (await greet(this.link, SECOND_CHANCE_POLLS));
    if (!greeting) throw await this.#lose('stopped answering');
    // It may have been loaded again meanwhile.
    if (!isDeepStrictEqual(decodeDescription(greeting.description), this.description)) {
      throw await this.#lose('now has another overlay');
    }
    this.#pace = await negotiate(this.#session, this.description, this.#pace.baud);
  }

  /** Closes the link, so that the next user starts afresh if the board comes back. */
  async #lose(how: string): Promise<StriplineError> {
    await this.close();
    return this.link.lost(how);
  }
}
