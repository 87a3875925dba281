// A chain's text, as the operations and parameters of its links.

import type { Job, RegisteredOperation } from '@stripline/core';
import {
  type OperationSummary,
  parseOperationWords,
  tokensOf,
  unquoted,
} from '@stripline/core/flags';
import { inputError, type Operation } from '@stripline/core/sdk';

export interface Link {
  readonly operation: Operation;
  /** As written, and as the schema leaves them. */
  readonly given: Readonly<Record<string, unknown>>;
  readonly params: Record<string, unknown>;
}

export interface ChainHost {
  find(name: string): Promise<RegisteredOperation>;
  summarise(entry: RegisteredOperation): OperationSummary;
  /** Reads the files that parameters name. */
  readonly job: Job;
}

export function isChain(text: string): boolean {
  return /\||\s--/.test(text);
}

export function chainError(cause: string): Error {
  return inputError(
    'bad-chain',
    `${cause}.`,
    'Write a chain as "gaussian --size 5 | sobel", and its inputs after it.',
  );
}

/** The words of each link. Quotes keep spaces and bars within a word. */
function splitChain(text: string): string[][] {
  const links: string[][] = [[]];
  for (const word of tokensOf(text)) {
    if (word === "'" || word === '"') throw chainError(`The chain has an unclosed ${word}`);
    if (word === '|') links.push([]);
    else links[links.length - 1].push(unquoted(word));
  }
  if (links.some((words) => words.length === 0)) throw chainError('The chain has an empty step');
  return links;
}

async function resolveLink([name, ...words]: string[], host: ChainHost): Promise<Link> {
  const entry = await host.find(name);
  const parsed = parseOperationWords(host.summarise(entry), words);
  const { inputs, outputs, formatOptions, options, params: given } = parsed;
  const [stray] = [...inputs, ...Object.keys({ ...outputs, ...formatOptions, ...options })];
  if (stray !== undefined) {
    throw chainError(`"${stray}" belongs after the chain, and not with ${name}`);
  }
  return {
    operation: entry.operation,
    given,
    params: await host.job.prepare(entry.operation, given),
  };
}

export async function linksIn(text: string, host: ChainHost): Promise<Link[]> {
  const links: Link[] = [];
  for (const words of splitChain(text)) links.push(await resolveLink(words, host));
  return links;
}

export function nameOf(links: readonly Link[]): string {
  return links.map(({ operation }) => operation.name).join('+');
}
