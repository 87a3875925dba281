// Several operations in a row, written as one: "gaussian --size 5 | sobel | threshold --level 40".

import { runsOverFrames } from '@stripline/core';
import { framesKind, imageKind, kindsIn, type Operation } from '@stripline/core/sdk';
import { fuseNeighbours } from './fuse.ts';
import { chainError, type ChainHost, type Link, linksIn, nameOf } from './links.ts';
import { inSequence } from './sequence.ts';

function checkJoin(from: Operation, to: Operation): void {
  const [taken, ...others] = to.inputs;
  const [given, wanted] = [from.outputs[0]?.kind.name, taken?.kind.name];
  const fits =
    kindsIn(taken?.kind ?? imageKind).some(({ name }) => name === given) ||
    (given === framesKind.name && wanted === imageKind.name && runsOverFrames(to)) ||
    (wanted === framesKind.name && runsOverFrames(from));
  if (taken && fits && others.every(({ optional }) => optional)) return;
  throw chainError(`${to.name} cannot work from the output of ${from.name} alone`);
}

const sequences = new WeakMap<Operation, readonly Link[]>();

/** The steps of a chain that is not one graph. */
export function linksOf(operation: Operation): readonly Link[] | undefined {
  return sequences.get(operation);
}

export async function buildChain(text: string, host: ChainHost): Promise<Operation> {
  const links = await linksIn(text, host);
  links.slice(1).forEach((link, index) => checkJoin(links[index].operation, link.operation));
  const fused = fuseNeighbours(links);
  if (fused.length === 1 && links.length > 1) return fused[0].operation;
  const sequence = inSequence(nameOf(links), fused);
  sequences.set(sequence, fused);
  return sequence;
}
