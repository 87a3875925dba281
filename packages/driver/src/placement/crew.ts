import { asStriplineError } from '@stripline/core/errors';
import type { BackendContext, Engine, EnginePort, EngineSeat, Strip } from '@stripline/core/sdk';
import { findEngine } from '@stripline/hdl';
import type { Berth } from '../berths.ts';
import type { Board, Traffic } from '../board.ts';
import { StripQueue } from '../link/strip-queue.ts';
import type { BoardRequest, Hold, Rack } from '../rack.ts';

/** What `run --json` gives as `board`. With several boards, the ids are joined by commas. */
export interface BoardReport extends Traffic {
  readonly id: string;
  readonly baud?: number;
  /** The pixel bytes that each board was sent. */
  readonly shares: Readonly<Record<string, number>>;
}

function addTraffic({ reports }: BackendContext, board: Board, before: Traffic): void {
  const report: Partial<BoardReport> = reports.board ?? {};
  const { traffic, name, pace } = board;
  for (const count of Object.keys(traffic) as (keyof Traffic)[]) {
    report[count] = (report[count] ?? 0) + traffic[count] - before[count];
  }
  const share = (report.shares?.[name] ?? 0) + traffic.payloadBytesSent - before.payloadBytesSent;
  const shares = { ...report.shares, [name]: share };
  reports.board = { ...report, id: Object.keys(shares).join(), baud: pace.baud, shares };
}

/** The boards that share one kernel. Each takes the next strip when it has room for it. */
export class Crew {
  readonly #context: BackendContext;
  #boards: readonly Board[];
  #bytesReturned = 0;

  private constructor(boards: readonly Board[], context: BackendContext) {
    this.#boards = boards;
    this.#context = context;
  }

  /** Holds the boards for as long as `work` takes. */
  static async run<Result>(
    { rack, berths, request }: { rack: Rack; berths: readonly Berth[]; request: BoardRequest },
    context: BackendContext,
    work: (crew: Crew) => Promise<Result>,
  ): Promise<Result> {
    const holds: (Hold & { before: Traffic })[] = [];
    try {
      // Always in one order, so that two jobs cannot each wait for the other.
      for (const berth of berths.toSorted((a, b) => (a.port < b.port ? -1 : 1))) {
        const hold = await rack.hold(berth, request);
        holds.push({ ...hold, before: hold.board.traffic });
      }
      const boards = holds.map(({ board }) => board);
      return await work(new Crew(boards, context));
    } finally {
      for (const hold of holds) {
        addTraffic(context, hold.board, hold.before);
        hold.release();
      }
    }
  }

  portFor(engine: Engine, seat: EngineSeat): EnginePort {
    return {
      ...seat,
      stripRows: this.#context.options.stripRows,
      boards: this.#boards.length,
      stream: (setup, strips) => this.#stream(engine, setup, strips[Symbol.iterator]()),
      peek: async (index) => (await this.#boards[0].status(index)).registerValue,
      onHost: (stage, reason) => this.#context.onHost(stage, reason),
    };
  }

  /** The strips of a board that is lost go to the others. */
  async #stream(engine: Engine, setup: readonly number[], strips: Iterator<Strip>): Promise<void> {
    const boards = this.#boards;
    const queues = boards.map(() => new StripQueue(strips));
    const outcomes = await Promise.allSettled(
      boards.map((board, index) => this.#streamOn(board, engine, setup, queues[index])),
    );
    const faults = outcomes.flatMap((each) =>
      each.status === 'rejected' ? [each.reason as unknown] : [],
    );
    if (faults.length === 0) return;
    const real = faults.find((fault) => asStriplineError(fault).kind !== 'unavailable');
    if (real !== undefined || faults.length === boards.length) throw real ?? faults[0];

    for (const fault of faults) {
      this.#context.warn(`${asStriplineError(fault).message} The other boards took its strips.`);
    }
    this.#boards = boards.filter((_, index) => outcomes[index].status === 'fulfilled');
    await this.#stream(engine, setup, queues.flatMap((queue) => queue.unfinished).values());
  }

  async #streamOn(
    board: Board,
    engine: Engine,
    setup: readonly number[],
    queue: StripQueue,
  ): Promise<void> {
    const slot = findEngine(board.description, engine)?.slot;
    if (slot === undefined) throw board.link.lost(`no longer has the ${engine.name} engine`);
    const label = `Bytes from ${this.#boards.map(({ name }) => name).join(', ')}`;
    const onOutput = (bytes: number): void =>
      this.#context.progress({ label, done: (this.#bytesReturned += bytes) });
    await board.stream(slot, { setup, queue, signal: this.#context.signal, onOutput });
  }
}
