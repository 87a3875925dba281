// The host's side of the engine: it streams buses X1 and X2, and adds up the strips' volumes.

import {
  type Effort,
  type EnginePort,
  type Samples,
  type Size,
  type Strip,
  times,
} from '@stripline/core/sdk';
import type { ChainInput, ChainOutput } from '../kernel.ts';
import { busStepOf } from '../passes.ts';
import { pixelsOf } from '../reference.ts';
import { stageWords, stripWords } from './control-words.ts';
import { INPUT_BYTES, OUTPUT_BYTES } from './registers.ts';
import {
  clocksOf,
  lagOf,
  type MapShape,
  type Region,
  regionsOf,
  type Trip,
  tripsOf,
} from './trips.ts';

const PIXEL_BITS = 9;
const PIXEL_MASK = 2 ** PIXEL_BITS - 1;
/** A strip's pixels are followed by its volume and its count of defined pixels, in 32 bits each. */
const MEASURE_BYTES = 8;

interface Buses {
  readonly size: Size;
  readonly x1: Samples;
  readonly x2: Samples | undefined;
}

/** X2 has no line buffers. It is sent late, to meet its pixel at the ALU that wants it. */
function busLagOf(trip: Trip, stripWidth: number): number {
  const stage = trip.findIndex(busStepOf);
  if (stage < 0) return 0;
  const isPastArray = busStepOf(trip[stage]) === trip[stage].alu2;
  return lagOf(trip.slice(0, stage + Number(isPastArray)), stripWidth);
}

function inputOf({ size, x1, x2 }: Buses, { columns, rows }: Region, lag: number): Buffer {
  const words = new Uint32Array(columns.length * rows.length + lag);
  for (let y = 0, beat = 0; y < rows.length; y++) {
    const first = (rows.start + y) * size.width + columns.start;
    for (let at = first; at < first + columns.length; at++, beat++) {
      words[beat] |= x1[at] & PIXEL_MASK;
      if (x2) words[beat + lag] |= (x2[at] & PIXEL_MASK) << PIXEL_BITS;
    }
  }
  const bytes = Buffer.alloc(INPUT_BYTES * words.length);
  words.forEach((word, beat) => bytes.writeUIntLE(word, INPUT_BYTES * beat, INPUT_BYTES));
  return bytes;
}

/** An image that strips fill in, in any order. */
class Assembly implements ChainOutput {
  readonly pixels: Int16Array;
  volume = 0;
  defined = 0;
  readonly #width: number;

  constructor({ width, height }: Size) {
    this.pixels = new Int16Array(width * height);
    this.#width = width;
  }

  add({ columns, rows }: Region, output: Uint8Array): void {
    const view = new DataView(output.buffer, output.byteOffset, output.length);
    let offset = 0;
    for (let y = rows.keptStart; y < rows.keptStart + rows.kept; y++) {
      for (let x = columns.keptStart; x < columns.keptStart + columns.kept; x++) {
        this.pixels[y * this.#width + x] = view.getInt16(offset, true);
        offset += OUTPUT_BYTES;
      }
    }
    this.volume += view.getInt32(offset, true);
    this.defined += view.getUint32(offset + MEASURE_BYTES / 2, true);
  }
}

function* stripsOf(trip: Trip, buses: Buses, regions: Region[], into: Assembly): Generator<Strip> {
  for (const region of regions) {
    const input = inputOf(buses, region, busLagOf(trip, region.columns.length));
    yield {
      controlWords: stripWords(region, input.length / INPUT_BYTES),
      input,
      outputBytes: OUTPUT_BYTES * region.columns.kept * region.rows.kept + MEASURE_BYTES,
      commit: (output) => into.add(region, output),
    };
  }
}

export async function runOnEngine(input: ChainInput, port: EnginePort): Promise<ChainOutput> {
  const { size, chain } = input;
  const shape = port.shape as MapShape;
  let x1 = pixelsOf(chain.source, input);
  let made = new Assembly({ width: 0, height: 0 });
  for (const trip of tripsOf(chain.passes, shape)) {
    const busStep = trip.map(busStepOf).find(Boolean);
    const buses = { size, x1, x2: busStep && pixelsOf(busStep.operand, input) };
    const setup = times(shape.stages, (stage) => stageWords(stage, trip[stage] ?? {})).flat();
    made = new Assembly(size);
    await port.stream(
      setup,
      stripsOf(trip, buses, regionsOf(trip, size, shape, port.stripRows), made),
    );
    x1 = made.pixels;
  }
  return { pixels: made.pixels, volume: made.volume, defined: made.defined };
}

export function effortOf({ size, chain }: ChainInput, shape: MapShape): Effort {
  const trips = tripsOf(chain.passes, shape);
  return {
    clocks: trips.reduce((sum, trip) => sum + clocksOf(trip, size, shape), 0),
    linkBytes: trips.length * INPUT_BYTES * size.width * size.height,
  };
}
