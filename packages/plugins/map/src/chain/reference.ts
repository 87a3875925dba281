// The definition of a chain.

import type { Samples, Size } from '@stripline/core/sdk';
import type { ChainInput, ChainOutput, Measures } from './kernel.ts';
import { type ArrayStep, type Operand, stepsOf, valueOf } from './passes.ts';
import { ALU, MINUS_INFINITY, WHITE } from './pixel.ts';

/** An operand's pixels. They may be the memory's own, and must not be changed. */
export function pixelsOf(operand: Operand, { size, memories }: ChainInput): Samples {
  const value = valueOf(operand, memories);
  if (typeof value !== 'number') return value.data;
  return new Int16Array(size.width * size.height).fill(value);
}

function applyArray(pixels: Int16Array, { width, height }: Size, step: ArrayStep): Int16Array {
  const better = step.isMaximum ? Math.max : Math.min;
  return pixels.map((_, index) => {
    let best = step.isMaximum ? MINUS_INFINITY : WHITE;
    for (const { dx, dy, weight } of step.cells) {
      const x = (index % width) + dx;
      const y = Math.floor(index / width) + dy;
      const isInside = x >= 0 && x < width && y >= 0 && y < height;
      if (isInside) best = better(best, ALU.add(pixels[y * width + x], weight));
      else if (!step.ignoresBorder) best = better(best, MINUS_INFINITY);
    }
    return best;
  });
}

function measure(pixels: Int16Array): Measures {
  const finite = pixels.filter((pixel) => pixel !== MINUS_INFINITY);
  return { volume: finite.reduce((sum, pixel) => sum + pixel, 0), defined: finite.length };
}

export function runPlainly(input: ChainInput): ChainOutput {
  let pixels: Int16Array = new Int16Array(pixelsOf(input.chain.source, input));
  for (const step of stepsOf(input.chain)) {
    if ('cells' in step) pixels = applyArray(pixels, input.size, step);
    else {
      const others = pixelsOf(step.operand, input);
      pixels = pixels.map((pixel, index) => ALU[step.name](pixel, others[index]));
    }
  }
  return { pixels, ...measure(pixels) };
}
