import { nameValues } from '@stripline/core';
import type { ExplainContext, Outline } from '@stripline/core/sdk';
import { loadProfile, shapeOn } from '@stripline/hdl';
import type { Link } from '../service/chain/links.ts';

/** Only `sim:<profile>` tells a board's chip without a handshake. Others get the default profile. */
function contextFor(board = ''): ExplainContext {
  const { name, chip } = loadProfile(/^sim:(.+)$/.exec(board)?.[1]);
  return { profile: name, shapeOf: (engine) => shapeOn(engine, chip) };
}

/** A step's own account of itself, if it gives one. */
export async function outlineOf(
  { operation, params }: Pick<Link, 'operation' | 'params'>,
  inputs: readonly unknown[],
  board: string | undefined,
): Promise<Outline | undefined> {
  return operation.explain?.(nameValues(operation.inputs, inputs), params, contextFor(board));
}
