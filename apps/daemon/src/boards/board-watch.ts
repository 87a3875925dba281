import { existsSync } from 'node:fs';
import { realPathOf } from '@stripline/core';
import { boardListPath } from '@stripline/driver/plugin';
import type { BoardState } from './contract.ts';
import type { PortLender } from './port-lender.ts';

/** Looking at the machine's ports starts a program, so what it shows is kept this long. */
const FRESH_MS = 2000;

interface Sighting {
  readonly alias: string;
  readonly port: string;
  /** Absent if it is not attached. */
  readonly device: string | undefined;
}

async function look(): Promise<Sighting[]> {
  if (!existsSync(boardListPath())) return [];
  const { Devices, knownBoards } = await import('@stripline/driver');
  const devices = new Devices();
  const sight = async (board: { alias: string; port: string }): Promise<Sighting> => ({
    ...board,
    device: await devices.find(board.port).then(realPathOf, () => undefined),
  });
  return Promise.all((await knownBoards()).map(sight));
}

/** The known boards and the lent ports, as they are now. It writes to none. */
export class BoardWatch {
  readonly #lender: PortLender;
  #last: { readonly at: number; readonly sightings: Promise<Sighting[]> } | undefined;

  constructor(lender: PortLender) {
    this.#lender = lender;
  }

  async attachedAliases(): Promise<string[]> {
    return (await this.#sightings()).filter(({ device }) => device).map(({ alias }) => alias);
  }

  async boards(): Promise<BoardState[]> {
    const { ports } = this.#lender;
    const sightings = await this.#sightings();
    const known = sightings.map(({ alias, port, device }) => ({
      alias,
      port,
      attached: device !== undefined,
      link: (device && ports.get(device)?.state) || null,
    }));
    const others = [...ports]
      .filter(([device, { isOpen }]) => isOpen && !sightings.some((each) => each.device === device))
      .map(([port, { state }]) => ({ alias: null, port, attached: true, link: state }));
    return [...known, ...others];
  }

  #sightings(): Promise<Sighting[]> {
    const at = performance.now();
    if (!this.#last || at - this.#last.at > FRESH_MS) this.#last = { at, sightings: look() };
    return this.#last.sightings;
  }
}
