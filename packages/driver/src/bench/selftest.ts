// Tries a board's link, and then its engines against the reference.

import { build, type Graph, interpret, type Node, rangeOfType } from '@stripline/core/passes';
import { createImage, type Engine, firstDifference, type Strip, times } from '@stripline/core/sdk';
import { findEngine } from '@stripline/hdl';
import type { Board } from '../board.ts';
import { StripQueue } from '../link/strip-queue.ts';
import { graphMethods } from '../placement/graph-methods.ts';
import type { Seated } from '../placement/method.ts';
import { seatsOn } from '../placement/survey.ts';

const ECHO_MS = 200;
const LONGEST_ECHO = 2 ** 18;
const SHAPE = { width: 97, height: 61, channels: 1, type: 'u8' } as const;

export interface TestResult {
  readonly name: string;
  readonly outcome: 'passed' | 'failed' | 'skipped';
  readonly detail: string;
}

function window(
  source: Node,
  reducer: 'sum' | 'max',
  reach: number,
  isMember = (_dx: number, _dy: number) => true,
): Node {
  const side = 2 * reach + 1;
  const taps = times(side * side, (at) => ({
    dx: (at % side) - reach,
    dy: Math.floor(at / side) - reach,
    weight: reducer === 'sum' ? at - 3 : 1,
  })).filter(({ dx, dy, weight }) => weight !== 0 && isMember(dx, dy));
  return build.window(source, {
    reducer,
    taps,
    border: reducer === 'sum' ? 'reflect101' : 'skip',
    outside: 0,
  });
}

/** Between them, these use the multipliers, line buffers, banks and both kinds of running maximum. */
function trialGraphs(): Record<string, Graph> {
  const image = build.input(0, 0, SHAPE, rangeOfType('u8'));
  const graphOf = (plane: Node): Graph => ({
    inputs: [SHAPE],
    outputs: [{ planes: [plane], type: 's32' }],
    reductions: [],
  });
  const coarse = window(build.downsample(window(image, 'sum', 2)), 'sum', 1);
  return {
    'a 3x3 sum': graphOf(window(image, 'sum', 1)),
    'a pyramid': graphOf(build.pointwise('mul', coarse, 33)),
    'a square maximum': graphOf(window(image, 'max', 7)),
    'a diamond maximum': graphOf(
      window(image, 'max', 2, (dx, dy) => Math.abs(dx) + Math.abs(dy) <= 2),
    ),
  };
}

async function testLink(board: Board): Promise<TestResult> {
  const bytes = Math.min(LONGEST_ECHO, Math.ceil(board.pace.bytesPerMs * ECHO_MS));
  const started = performance.now();
  const isClean = await board.echo(bytes);
  const rate = `${Math.round(bytes / (performance.now() - started))} kB/s each way`;
  if (isClean) return { name: 'link', outcome: 'passed', detail: `${bytes} bytes echoed, ${rate}` };
  const detail = 'bytes were lost or damaged; try a shorter cable, or no hub';
  return { name: 'link', outcome: 'failed', detail };
}

async function testEngine(board: Board, { engine, ...seat }: Seated): Promise<TestResult[]> {
  const slot = findEngine(board.description, engine)?.slot ?? 0;
  const port = {
    ...seat,
    stripRows: undefined,
    boards: 1,
    stream: (setup: readonly number[], strips: Iterable<Strip>) =>
      board.stream(slot, { setup, queue: new StripQueue(strips[Symbol.iterator]()) }),
    peek: async (index: number) => (await board.status(index)).registerValue,
    onHost() {},
  };
  const image = createImage(SHAPE);
  image.data.set(times(image.data.length, (at) => Math.imul(at * at + at, 0x9e3779b1) >>> 24));

  const results: TestResult[] = [];
  for (const [what, graph] of Object.entries(trialGraphs())) {
    const [method] = await graphMethods(graph, [{ engine, ...seat }]);
    if (!method) continue;
    const task = { graph, images: [image], scalars: new Map() };
    const { images } = await method.run(task, () => port);
    const at = firstDifference(images[0], interpret(graph, task).images[0]);
    const detail = at
      ? `${what}: pixel (${at.x}, ${at.y}) is ${at.actual}, not ${at.expected}`
      : `${what} is exact`;
    results.push({ name: engine.name, outcome: at ? 'failed' : 'passed', detail });
  }
  const advice = 'run one of its ops with --backend board --verify';
  return results.length > 0 ? results : [{ name: engine.name, outcome: 'skipped', detail: advice }];
}

export async function selftest(board: Board, engines: readonly Engine[]): Promise<TestResult[]> {
  const results = [await testLink(board)];
  for (const seated of seatsOn(board, engines)) results.push(...(await testEngine(board, seated)));
  return results;
}
