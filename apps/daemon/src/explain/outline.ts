import { nameValues } from '@stripline/core';
import type { Engine, ExplainContext, Outline } from '@stripline/core/sdk';
import { loadProfile } from '@stripline/hdl';
import type { Link } from '../service/chain/links.ts';

/** Only `sim:<profile>` tells a board's chip without a handshake. Others get the default profile. */
function contextFor(board = ''): ExplainContext {
  const { name, chip } = loadProfile(/^sim:(.+)$/.exec(board)?.[1]);
  const shapeOf = ({ parameters }: Engine): Record<string, number> =>
    Object.fromEntries(Object.entries(parameters).map(([key, valueFor]) => [key, valueFor(chip)]));
  return { profile: name, shapeOf };
}

/** A step's own account of itself, if it gives one. */
export async function outlineOf(
  { operation, params }: Pick<Link, 'operation' | 'params'>,
  inputs: readonly unknown[],
  board: string | undefined,
): Promise<Outline | undefined> {
  return operation.explain?.(nameValues(operation.inputs, inputs), params, contextFor(board));
}
