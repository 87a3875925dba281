import { setTimeout as sleep } from 'node:timers/promises';
import { type Engine, inputError, unavailableError } from '@stripline/core/sdk';
import { absenceIn } from '../absence.ts';
import { type Berth, berthsOf } from '../berths.ts';
import type { Board } from '../board.ts';
import { forgetBoard, type KnownBoard, knownBoards, rememberBoard } from '../devices/board-list.ts';
import type { Candidate } from '../devices/devices.ts';
import { NO_BOARD } from '../placement/no-board.ts';
import type { Rack } from '../rack.ts';
import { type BoardFacts, factsOf, healthOf, type LinkHealth } from './facts.ts';
import { flash, type FlashRequest } from './flash.ts';
import { accessRegister, type RegisterAccess, type RegisterReading } from './registers.ts';
import { selftest, type TestResult } from './selftest.ts';

export interface BoardListing {
  readonly boards: readonly (KnownBoard & { readonly attached: boolean })[];
  /** Bridges that have not been added. Nothing has been written to them. */
  readonly candidates: readonly Candidate[];
  readonly warnings: readonly string[];
}

/** How a board was at one moment. It has a `fault` if it did not answer. */
export interface Sample extends Partial<LinkHealth> {
  readonly time: string;
  readonly fault?: string;
}

/** What someone at the bench does with boards. Where a board is not named, it is the only known one. */
export class Bench {
  readonly #rack: Rack;
  readonly #engines: readonly Engine[];

  constructor(rack: Rack, engines: readonly Engine[]) {
    this.#rack = rack;
    this.#engines = engines;
  }

  async list(): Promise<BoardListing> {
    const { devices } = this.#rack;
    const known = await knownBoards();
    const places = await Promise.all(
      known.map(({ port }) => devices.find(port).catch(() => undefined)),
    );
    const isKnown = ({ port, path }: Candidate): boolean => places.includes(path ?? port);
    const noBus = await devices.bridges().then(() => undefined, absenceIn);
    return {
      boards: known.map((board, index) => ({ ...board, attached: places[index] !== undefined })),
      candidates: (await devices.candidates()).filter((each) => !isKnown(each)),
      warnings: noBus ? [`${noBus.message} ${noBus.hint}`] : [],
    };
  }

  /** A board may be added before it is loaded, so one that does not answer is only warned of. */
  async add(alias: string, given: string): Promise<{ board: KnownBoard; warnings: string[] }> {
    const board = { alias, port: await this.#rack.devices.lastingName(given) };
    await rememberBoard(board);
    const fault = await this.#use(alias, () => undefined).catch(absenceIn);
    return { board, warnings: fault ? [`${fault.message} ${fault.hint}`] : [] };
  }

  remove(alias: string): Promise<KnownBoard> {
    return forgetBoard(alias);
  }

  info(name?: string): Promise<BoardFacts> {
    return this.#use(name, (board) => factsOf(board, this.#engines));
  }

  selftest(name?: string): Promise<TestResult[]> {
    return this.#use(name, (board) => selftest(board, this.#engines));
  }

  register(name: string | undefined, access: RegisterAccess): Promise<RegisterReading> {
    return this.#use(name, (board) => accessRegister(board, this.#engines, access), access.engine);
  }

  /** The board is free for jobs between samples, and is found again after it has been unplugged. */
  async *monitor(
    name: string | undefined,
    count: number,
    intervalMs: number,
  ): AsyncGenerator<Sample> {
    for (let taken = 0; taken < count; taken++) {
      if (taken > 0) await sleep(intervalMs);
      // With no such board there is nothing to wait for, so this ends the watch.
      await this.#berthOf(name);
      const health = await this.#use(name, healthOf).catch((error: unknown) => ({
        fault: absenceIn(error).message,
      }));
      yield { time: new Date().toISOString(), ...health };
    }
  }

  async flash(
    name: string | undefined,
    request: FlashRequest,
  ): Promise<{ board: string; bitstream: string }> {
    const berth = await this.#berthOf(name);
    if (berth.profile) {
      throw inputError('bad-usage', 'A virtual board needs no loading.', 'Name a real one.');
    }
    const via = request.via === undefined ? undefined : (await this.#berthOf(request.via)).port;
    return { board: berth.name, bitstream: await flash(this.#rack, berth, { ...request, via }) };
  }

  close(): Promise<void> {
    return this.#rack.close();
  }

  async #berthOf(name: string | undefined): Promise<Berth> {
    const berths = await berthsOf(name);
    if (berths.length === 1) return berths[0];
    if (berths.length === 0) {
      throw unavailableError('no-board', 'No board has been added.', NO_BOARD.hint);
    }
    const hint = `Name one of ${berths.map((each) => each.name).join(', ')}.`;
    throw inputError('bad-usage', 'This command takes one board.', hint);
  }

  async #use<Result>(
    name: string | undefined,
    work: (board: Board) => Result | Promise<Result>,
    virtualEngine = 'pipeline',
  ): Promise<Result> {
    const wanted = this.#engines.filter((engine) => engine.name === virtualEngine);
    const engines = wanted.length > 0 ? wanted : this.#engines.slice(0, 1);
    return this.#rack.use(await this.#berthOf(name), { engines }, work);
  }
}
