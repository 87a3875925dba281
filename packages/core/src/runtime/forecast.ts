// Where a graph would run, and how, without running it.

import { createImage, type Image, type ImageShape } from '../data/image.ts';
import type { Graph } from '../graph/node.ts';
import type { GraphTask, Offer } from '../sdk/backend.ts';

/** One back end's answer. */
export interface Quote {
  readonly backend: string;
  /** How it would run the graph, or why it cannot. */
  readonly how: string;
  readonly estimatedMs?: number;
  readonly details: readonly string[];
}

export interface Forecast {
  /** The back end that placement would choose, and why. */
  readonly backend: string;
  readonly reason: string;
  readonly quotes: readonly Quote[];
}

/** A task on the images that exist already. The others are black. */
export function trialTask(graph: Graph, images: readonly (Image | undefined)[]): GraphTask {
  const standIn = (shape: ImageShape, index: number): Image => images[index] ?? createImage(shape);
  return { graph, images: graph.inputs.map(standIn), scalars: new Map() };
}

/** An offer that placement can accept at no cost. */
export function disarmed(offer: Offer<unknown>): Offer<undefined> {
  return 'run' in offer
    ? { how: offer.how, estimatedMs: offer.estimatedMs, run: () => undefined }
    : offer;
}

export async function quoteOf(backend: string, offer: Offer<unknown>): Promise<Quote> {
  if (!('run' in offer)) return { backend, how: offer.reason, details: [] };
  const { how, estimatedMs } = offer;
  return { backend, how, estimatedMs, details: (await offer.explain?.()) ?? [] };
}
