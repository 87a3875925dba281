// Back ends and engines, tried on graphs: plain ones that any could take, and then random ones.

import {
  type Backend,
  definePipeline,
  type Engine,
  type Operation,
  type PlacementOptions,
  type Stage,
  times,
} from '@stripline/core/sdk';
import { PLACES } from '../places.ts';
import { randomPipeline } from '../random-pipeline.ts';
import { counted, passed, untried, type Verdict } from './finding.ts';
import type { Rig } from './rig.ts';
import { ROUNDS } from './rounds.ts';

const RANDOM_GRAPHS = 10;
const MOST_STEPS = 5;

const PLAIN_GRAPHS: Readonly<Record<string, (image: Stage) => Stage>> = {
  curve: (image) => image.mul(3).sub(100).abs().shiftRight(1, 'half-even'),
  threshold: (image) => image.greaterThan(100).select(255, 0),
  blur: (image) => image.windowSum(3, 3).div(9),
  dilation: (image) => image.windowMax(21, 21),
};

function graphsFor({ random }: Rig): Operation[] {
  const plain = Object.entries(PLAIN_GRAPHS).map(([name, build]) =>
    definePipeline({
      name,
      summary: 'A plain graph',
      inputs: ['image'],
      build: ({ image }) => build(image).saturate('u8'),
    }),
  );
  const drawn = (): Operation =>
    randomPipeline(random.integer(0, 999), random.integer(1, MOST_STEPS));
  return [...plain, ...times(RANDOM_GRAPHS, drawn)];
}

/** Returns how many cases the place took. */
async function tryGraphs(place: PlacementOptions, rig: Rig): Promise<number> {
  const { comparison, random } = rig;
  let taken = 0;
  for (const operation of graphsFor(rig)) {
    for (const { shape, places } of [ROUNDS[0], random.pick(ROUNDS.slice(1))]) {
      const trial = { operation, inputs: [random.image(shape)], params: {} };
      const expected = await comparison.reference(trial);
      const { threads = 1, stripRows = shape.height } = places[0];
      const holding =
        expected && comparison.hold(trial, expected, { threads, stripRows, ...place });
      const isTaken = await holding?.catch((error: Error) => {
        throw new Error(`The graph "${operation.name}". ${error.message}`);
      });
      if (isTaken) taken++;
    }
  }
  return taken;
}

export async function checkBackend({ name }: Backend, rig: Rig): Promise<Verdict> {
  const taken = await tryGraphs({ backend: name, ...(name === 'board' && PLACES.board) }, rig);
  return taken > 0 ? passed(counted(taken, 'case')) : untried('It declined every graph.');
}

/** The board back end gives reasons such as "the pipeline and morphology engines of …". */
function enginesIn(reason: string): string[] {
  return /\bthe ((?:\S+ and )*\S+) engines? of /.exec(reason)?.[1].split(' and ') ?? [];
}

/** The plugin's operations have been tried already, and with them its kernels. */
export async function checkEngine({ name, graphs, stages }: Engine, rig: Rig): Promise<Verdict> {
  if (graphs || stages) await tryGraphs(PLACES.board, rig);
  const hasRun = [...rig.comparison.reasons].some((reason) => enginesIn(reason).includes(name));
  if (hasRun) return passed("its Verilog gave the reference's outputs");
  return untried("None of the plugin's operations ran on it.");
}
