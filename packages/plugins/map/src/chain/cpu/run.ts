// The CPU form of a chain: one vector program for each pass.

import {
  type Processor,
  RecentCache,
  remember,
  type Samples,
  type Size,
} from '@stripline/core/sdk';
import type { ChainInput, ChainOutput, Measures } from '../kernel.ts';
import { busStepOf, type Operand, type Pass, valueOf } from '../passes.ts';
import { formOf, type Supply } from './form.ts';
import {
  BAND_ROWS,
  MOST_LANES,
  PARTIALS_PER_ROW,
  passProgram,
  SCRATCH_ROWS,
  scratchPitchOf,
} from './pass-program.ts';

/** An image's pixels, or the value of a uniform one. */
type Bus = Samples | number;

const programs = new RecentCache<string, ReturnType<typeof passProgram>>(256);

function supplyOf(bus: Bus): Supply {
  if (typeof bus === 'number') return bus;
  return bus instanceof Uint8Array ? 'u8' : 's16';
}

/** The same rows, another distance apart. */
function restride(pixels: Samples, { width, height }: Size, stride: number): Int16Array {
  const [from, moved] = [pixels.length / height, new Int16Array(stride * height)];
  for (let y = 0; y < height; y++) {
    moved.set(pixels.subarray(y * from, y * from + width), y * stride);
  }
  return moved;
}

function addUp(partials: Int32Array): Measures {
  const measures = { volume: 0, defined: 0 };
  const half = PARTIALS_PER_ROW / 2;
  for (let row = 0; row < partials.length; row += PARTIALS_PER_ROW) {
    for (let at = row; at < row + half; at++) {
      measures.volume += partials[at];
      measures.defined += partials[at + half];
    }
  }
  return measures;
}

export async function runChain(input: ChainInput, processor: Processor): Promise<ChainOutput> {
  const { size, chain, memories, room } = input;
  const { width, height } = size;
  const stride = Math.max(width, MOST_LANES);
  const partials = new Int32Array(PARTIALS_PER_ROW * height);

  function busOf(operand: Operand | undefined): Bus {
    const value = operand ? valueOf(operand, memories) : 0;
    if (typeof value === 'number') return value;
    return stride === width ? value.data : restride(value.data, size, stride);
  }

  function runPass(pass: Pass, x1: Bus, output: Int16Array): Promise<void> {
    const x2 = busOf(busStepOf(pass)?.operand);
    const [form, table] = formOf(pass, supplyOf(x1), supplyOf(x2));
    return processor.vector(
      remember(programs, JSON.stringify(form), () => passProgram(form)),
      {
        inputs: [table, ...[x1, x2].map((bus) => (typeof bus === 'number' ? table : bus))],
        outputs: [output, partials],
        scratchBytes: SCRATCH_ROWS * scratchPitchOf(width),
        numbers: [width, height, stride, scratchPitchOf(width)],
        parts: Math.ceil(height / BAND_ROWS),
      },
    );
  }

  // Passes write to two frames by turns, so that the last one writes to the first of them.
  const frames = [stride === width && room ? room : new Int16Array(stride * height)];
  let stream = busOf(chain.source);
  for (const [index, pass] of chain.passes.entries()) {
    const turn = (chain.passes.length - 1 - index) % 2;
    frames[turn] ??= new Int16Array(stride * height);
    await runPass(pass, stream, frames[turn]);
    stream = frames[turn];
  }
  return {
    pixels: stride === width ? frames[0] : restride(frames[0], size, width),
    ...addUp(partials),
  };
}
