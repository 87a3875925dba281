// The velocity's lines on the engine's filter. A strip is one group of lines, regrouped by the host.

import { bytesOf, type Strip } from '@stripline/core/sdk';
import type { Fluid } from '../steps.ts';
import { controlWordsFor, LANES, lanesOf, type Port } from './registers.ts';

/** Four lines take turns in each of the filter's units. */
const GROUP = 4 * LANES;

interface Trip {
  readonly mode: 'filter' | 'sweep';
  /** The lines are sent from their ends. */
  readonly isBackwards?: true;
}

function stripOf(fluid: Fluid<Int32Array>, axis: number, first: number, trip: Trip): Strip {
  const { velocity } = fluid;
  const [length, pitch] = [fluid.whole.end[axis], fluid.pitches[axis]];
  const count = Math.min(GROUP, velocity.length / length - first);
  const eachSample = (visit: (index: number, word: number, lane: number) => void): void => {
    for (let line = 0; line < count; line++) {
      const start = fluid.startOfLine(axis, first + line);
      for (let sample = 0; sample < length; sample++) {
        const index = start + pitch * (trip.isBackwards ? length - 1 - sample : sample);
        visit(index, 4 * sample + Math.floor(line / LANES), line % LANES);
      }
    }
  };
  const input = new Int32Array(GROUP * length);
  eachSample((index, word, lane) => (input[word * LANES + lane] = velocity[index]));
  return {
    controlWords: [],
    input: bytesOf(input),
    outputBytes: input.byteLength,
    commit(output) {
      const lanes = lanesOf(output);
      eachSample((index, word, lane) => {
        const returned = trip.mode === 'filter' ? 4 * length - 1 - word : word;
        velocity[index] = lanes[returned * LANES + lane];
      });
    },
  };
}

/** One pass, forwards and then backwards, over every line along an axis. */
export async function smoothLines(
  fluid: Fluid<Int32Array>,
  axis: number,
  gain: number,
  port: Port,
): Promise<void> {
  const length = fluid.whole.end[axis];
  const trips: Trip[] =
    length <= 2 ** port.shape.lineBits
      ? [{ mode: 'filter' }]
      : [{ mode: 'sweep' }, { mode: 'sweep', isBackwards: true }];
  function* strips(trip: Trip): Generator<Strip> {
    for (let first = 0; first < fluid.velocity.length / length; first += GROUP) {
      yield stripOf(fluid, axis, first, trip);
    }
  }
  for (const trip of trips) {
    await port.stream(controlWordsFor(trip.mode, { gain, lastSample: length - 1 }), strips(trip));
  }
}
