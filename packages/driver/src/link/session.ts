import type { Strip } from '@stripline/core/sdk';
import type { Link } from './link.ts';
import { COUNTER_MODULUS, Reply, Request } from './messages.ts';
import { StripQueue } from './strip-queue.ts';
import { type Counters, Transfer, type TransferSetup } from './transfer.ts';

export type EpochWork = Omit<TransferSetup, 'link' | 'epoch' | 'bufferBytes' | 'counters'>;

export function noCounters(): Counters {
  return { cycles: 0, controlWords: 0, payloadBytesSent: 0, retries: 0 };
}

/** Bytes that exercise a line: every value, zeros among them, in no simple order. */
function echoPattern(length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => Math.imul(index + 1, 0x9e3779b1) >>> 24);
}

/** The epochs of a link whose far end has answered the handshake. */
export class Session {
  readonly link: Link;
  readonly #bufferBytes: number;
  #epoch: number;

  constructor(link: Link, epoch: number, bufferBytes: number) {
    this.link = link;
    this.#epoch = epoch;
    this.#bufferBytes = bufferBytes;
  }

  /** Starts an epoch. Returns nothing if the board does not answer within so many polls. */
  reset(fields: Pick<Request, 'engine' | 'baudStep'>, polls?: number): Promise<Reply | undefined> {
    this.#epoch = (this.#epoch + 1) % COUNTER_MODULUS;
    return this.#ask({ kind: Request.Kind.RESET, ...fields }, polls);
  }

  status(registerIndex = 0): Promise<Reply | undefined> {
    return this.#ask({ kind: Request.Kind.STATUS, registerIndex });
  }

  /** Returns whether every strip came back within this epoch. */
  transfer(work: EpochWork, counters: Counters): Promise<boolean> {
    const line = { link: this.link, epoch: this.#epoch, bufferBytes: this.#bufferBytes };
    return new Transfer({ ...line, counters, ...work }).run();
  }

  /** With the echo slot chosen, returns whether so many bytes come back whole at the first try. */
  async echo(length: number): Promise<boolean> {
    const input = echoPattern(length);
    const counters = noCounters();
    let isSame = false;
    const strip: Strip = {
      controlWords: [],
      input,
      outputBytes: length,
      commit: (output) => void (isSame = Buffer.compare(output, input) === 0),
    };
    const queue = new StripQueue([strip].values());
    const shouldStop = (): boolean => counters.retries > 0;
    return (await this.transfer({ setup: [], queue, shouldStop }, counters)) && isSame;
  }

  #ask(request: Request, polls?: number): Promise<Reply | undefined> {
    const isAnswer = ({ kind, epoch }: Reply): boolean =>
      kind === Reply.Kind.STATUS && epoch === this.#epoch;
    return this.link.ask({ ...request, epoch: this.#epoch }, isAnswer, polls);
  }
}
