import { asStriplineError, inputError, unavailableError } from '../errors.ts';
import type { Backend, Bid, Offer } from '../sdk/backend.ts';

/** The values of `--backend` that name no back end. */
export const POLICIES = ['auto', 'fastest'];

/** Where one stage ran, and why. */
export interface Placement {
  readonly stage: string;
  /** A back end's name, or `host`. */
  readonly backend: string;
  readonly reason: string;
}

export interface Placed<Output> {
  readonly output: Output;
  readonly backend: Backend;
  readonly reason: string;
}

export interface PlacementRequest<Output> {
  readonly stage: string;
  /** `auto`, `fastest` or a back end's name. */
  readonly policy: string;
  readonly backends: readonly Backend[];
  ask(backend: Backend): Offer<Output> | Promise<Offer<Output>>;
  warn(message: string): void;
}

export function checkPolicy(policy: string, backends: readonly Backend[]): void {
  if (POLICIES.includes(policy) || backends.some(({ name }) => name === policy)) return;
  const choices = [...POLICIES, ...backends.map(({ name }) => name)];
  const message = `--backend ${policy} is not a back end.`;
  throw inputError('bad-option', message, `Choose from ${choices.join(', ')}.`);
}

async function placeOn<Output>(
  backend: Backend,
  request: PlacementRequest<Output>,
): Promise<Placed<Output>> {
  const offer = await request.ask(backend);
  if ('run' in offer) {
    return { output: await offer.run(), backend, reason: `as asked; ${offer.how}` };
  }
  const message = `${request.stage} cannot run on ${backend.name}: ${offer.reason}.`;
  throw unavailableError(`${backend.name}-unavailable`, message, offer.hint);
}

/** Tries back ends in turn, and keeps the reasons for passing each one over. */
class Search<Output> {
  readonly #request: PlacementRequest<Output>;
  readonly #passedOver: string[] = [];

  constructor(request: PlacementRequest<Output>) {
    this.#request = request;
  }

  async byPreference(): Promise<Placed<Output>> {
    const ranked = this.#request.backends
      .filter(({ preference }) => preference !== undefined)
      .toSorted((a, b) => (b.preference ?? 0) - (a.preference ?? 0));
    for (const backend of ranked) {
      const bid = await this.#bidOf(backend);
      const placed = bid && (await this.#attempt(backend, bid));
      if (placed) return placed;
    }
    return this.#giveUp();
  }

  async byEstimate(): Promise<Placed<Output>> {
    const bids: { backend: Backend; bid: Bid<Output> }[] = [];
    for (const backend of this.#request.backends) {
      const bid = await this.#bidOf(backend);
      if (bid) bids.push({ backend, bid });
    }
    bids.sort((a, b) => a.bid.estimatedMs - b.bid.estimatedMs);
    const times = bids.map(
      ({ backend, bid }) => `${backend.name} ${bid.estimatedMs.toPrecision(2)} ms`,
    );
    this.#passedOver.push(`estimated ${times.join(', ')}`);
    for (const { backend, bid } of bids) {
      const placed = await this.#attempt(backend, bid);
      if (placed) return placed;
    }
    return this.#giveUp();
  }

  async #bidOf(backend: Backend): Promise<Bid<Output> | undefined> {
    const offer = await this.#request.ask(backend);
    if ('run' in offer) return offer;
    this.#passedOver.push(offer.reason);
    if (offer.isFault) {
      this.#request.warn(`The ${backend.name} was passed over: ${offer.reason}. ${offer.hint}`);
    }
    return undefined;
  }

  async #attempt(backend: Backend, bid: Bid<Output>): Promise<Placed<Output> | undefined> {
    try {
      return {
        output: await bid.run(),
        backend,
        reason: [...new Set(this.#passedOver), bid.how].join('; '),
      };
    } catch (error) {
      this.#excuse(backend, error);
      return undefined;
    }
  }

  /** A device that is lost in mid-run is passed over, with a warning. Any other fault is real. */
  #excuse(backend: Backend, thrown: unknown): void {
    const error = asStriplineError(thrown);
    if (error.kind !== 'unavailable') throw thrown;
    this.#passedOver.push(`${backend.name} was lost in mid-run`);
    this.#request.warn(`${error.message} The work went to another back end.`);
  }

  #giveUp(): never {
    const message = `No back end can run ${this.#request.stage}: ${this.#passedOver.join('; ')}.`;
    throw unavailableError('no-backend', message, 'Try --backend reference.');
  }
}

/** Chooses a back end by the policy and runs a kernel there. A named one is never substituted. */
export function place<Output>(request: PlacementRequest<Output>): Promise<Placed<Output>> {
  const named = request.backends.find(({ name }) => name === request.policy);
  if (named) return placeOn(named, request);
  const search = new Search(request);
  return request.policy === 'fastest' ? search.byEstimate() : search.byPreference();
}
