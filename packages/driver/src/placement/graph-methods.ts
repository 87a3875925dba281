// The ways in which a board's engines can share a graph: one runs it all, or others claim stages of it.

import {
  collectValues,
  evaluateNode,
  type Graph,
  type GraphValues,
  labelOf,
  type Node,
  nodesOf,
} from '@stripline/core/passes';
import {
  type Claim,
  createImage,
  type Effort,
  type EngineGraphs,
  type EnginePort,
  type GraphTask,
  type Image,
} from '@stripline/core/sdk';
import type { GraphMethod, Seated } from './method.ts';
import { shapeOfPlane, type Split, splitGraph } from './split-graph.ts';

/** An engine that runs whole graphs. */
interface General {
  readonly seated: Seated;
  readonly graphs: EngineGraphs;
}

interface Claimed {
  readonly node: Node;
  readonly seated: Seated;
  readonly claim: Claim;
}

async function claimsOn(graph: Graph, seats: readonly Seated[]): Promise<Claimed[]> {
  const claimed: Claimed[] = [];
  for (const node of nodesOf(graph).filter(({ operands }) => operands.length === 1)) {
    for (const seated of seats) {
      const claim = await seated.engine.stages?.claim(node, seated);
      if (!claim) continue;
      claimed.push({ node, seated, claim });
      break;
    }
  }
  return claimed;
}

function totalOf(efforts: readonly Effort[]): Effort {
  return {
    clocks: efforts.reduce((total, { clocks }) => total + clocks, 0),
    linkBytes: efforts.reduce((total, { linkBytes }) => total + linkBytes, 0),
  };
}

async function runShared(
  { claims, split, general }: { claims: readonly Claimed[]; split: Split; general?: General },
  task: GraphTask,
  portFor: (seated: Seated) => EnginePort,
): Promise<GraphValues> {
  const results = new Map<Node, Image>();
  const planeOf = (node: Node): Int32Array =>
    Int32Array.from(results.get(node)?.data ?? evaluateNode(node, [], task));
  const atHand = (node: Node): Image => {
    const image = createImage(shapeOfPlane(node));
    image.data.set(planeOf(node));
    return image;
  };
  const runPiece = (graph: Graph | undefined): Promise<GraphValues> | undefined =>
    graph &&
    general?.graphs.run(
      { graph, scalars: task.scalars, images: [...task.images, ...results.values()] },
      portFor(general.seated),
    );

  for (const [index, { node, seated, claim }] of claims.entries()) {
    const operand = (await runPiece(split.feeders[index]))?.images[0] ?? atHand(node.operands[0]);
    results.set(node, await claim.run(operand, portFor(seated)));
  }
  return (await runPiece(split.rest)) ?? collectValues(task.graph, planeOf);
}

/** Nothing if what the claims leave cannot be run. */
async function methodFor(
  graph: Graph,
  claims: readonly Claimed[],
  general?: General,
): Promise<GraphMethod | undefined> {
  const claimed = claims.map(({ node }) => node);
  const split = claimed.length > 0 ? splitGraph(graph, claimed) : { feeders: [], rest: graph };
  const pieces = [...split.feeders, split.rest].filter((piece) => piece !== undefined);
  const efforts = await Promise.all(
    pieces.map(async (piece) => general?.graphs.estimate(piece, general.seated)),
  );
  if (!efforts.every((effort) => effort !== undefined)) return undefined;
  const seats = [...(general && pieces.length > 0 ? [general] : []), ...claims];
  return {
    engines: [...new Set(seats.map(({ seated }) => seated.engine))],
    effort: totalOf([...efforts, ...claims.map(({ claim }) => claim)]),
    async explain() {
      const own = await Promise.all(
        pieces.map(async (piece) => (await general?.graphs.explain?.(piece, general.seated)) ?? []),
      );
      const taken = claims.map(
        ({ node, seated, claim }) =>
          `${labelOf(node)}, on the ${seated.engine.name} engine: ${claim.how}`,
      );
      return [...taken, ...own.flat()];
    },
    run: (task, portFor) => runShared({ claims, split, general }, task, portFor),
  };
}

export async function graphMethods(graph: Graph, seats: readonly Seated[]): Promise<GraphMethod[]> {
  const generals = seats.flatMap((seated) =>
    seated.engine.graphs ? { seated, graphs: seated.engine.graphs } : [],
  );
  const claims = await claimsOn(graph, seats);
  const major = claims.filter(({ claim }) => !claim.isMinor);
  const attempts =
    generals.length === 0
      ? [methodFor(graph, claims)]
      : generals.flatMap((general) => [
          methodFor(graph, [], general),
          ...(major.length > 0 ? [methodFor(graph, major, general)] : []),
        ]);
  return (await Promise.all(attempts)).filter((method) => method !== undefined);
}
