// Erosion and dilation as stages. They only name the element: the method is the compiler's choice.

import { foldTree, type Matrix, SAMPLE_TYPES, type Stage, times } from '@stripline/core/sdk';

/** A structuring element. Its origin is at `(width >> 1, height >> 1)`. */
export interface Element {
  /** The members are the entries that are not 0. */
  readonly mask: Matrix;
  /** On the mask's grid. Erosion subtracts them and dilation adds them. */
  readonly heights?: Matrix;
}

/** For the stages that take a structuring element. */
export interface MorphologyOptions {
  /** How many times each erosion and each dilation is done. Default 1. */
  readonly iterations?: number;
  /** Dilation reads `I(p - b)` in place of `I(p + b)`. */
  readonly reflect?: boolean;
}

/** The members that share one height. */
interface Terrace {
  readonly height: number;
  readonly mask: Matrix;
}

function terracesOf({ mask, heights }: Element): Terrace[] {
  if (!heights) return [{ height: 0, mask }];
  const distinct = new Set(heights.flatMap((row, y) => row.filter((_, x) => mask[y][x] !== 0)));
  // With no member there is no height, and the DSL is left to refuse the empty mask.
  if (distinct.size === 0) return [{ height: 0, mask }];
  return [...distinct].map((height) => ({
    height,
    mask: mask.map((row, y) => row.map((entry, x) => (heights[y][x] === height ? entry : 0))),
  }));
}

/** Turned half a turn about the origin. An even side grows by one, to keep the origin in place. */
function mirrored(rows: Matrix): Matrix {
  const [width, height] = [rows[0].length | 1, rows.length | 1];
  return times(height, (y) => times(width, (x) => rows[height - 1 - y]?.[width - 1 - x] ?? 0));
}

/** Clamps each result to the image's type, or to its range if it has no type. */
function repeat(
  image: Stage,
  iterations: number,
  step: (stage: Stage, min: number, max: number) => Stage,
): Stage {
  const { min, max } = image.type ? SAMPLE_TYPES[image.type] : image.range;
  let result = image;
  for (let done = 0; done < iterations; done++) result = step(result, min, max).clamp(min, max);
  return image.type ? result.saturate(image.type) : result;
}

/** The minimum under an element, skipping pixels outside the image. It keeps the image's type. */
export function erosion(image: Stage, element: Element, options: MorphologyOptions = {}): Stage {
  const terraces = terracesOf(element);
  return repeat(image, options.iterations ?? 1, (stage, _min, max) => {
    const minima = terraces.map(({ height, mask }) => {
      // A terrace that lies wholly outside must still lose once its height is taken off.
      const least = stage.maskMin(mask, { empty: max + Math.max(height, 0) });
      return height === 0 ? least : least.sub(height);
    });
    return foldTree(minima, (a, b) => a.min(b));
  });
}

/** The maximum under an element, likewise. As in OpenCV, the element is not mirrored by default. */
export function dilation(image: Stage, element: Element, options: MorphologyOptions = {}): Stage {
  const terraces = terracesOf(element).map(({ height, mask }) => ({
    height,
    mask: options.reflect ? mirrored(mask) : mask,
  }));
  return repeat(image, options.iterations ?? 1, (stage, min) => {
    const maxima = terraces.map(({ height, mask }) => {
      const greatest = stage.maskMax(mask, { empty: min - Math.max(height, 0) });
      return height === 0 ? greatest : greatest.add(height);
    });
    return foldTree(maxima, (a, b) => a.max(b));
  });
}

/** An erosion, then a dilation. */
export function opening(image: Stage, element: Element, options?: MorphologyOptions): Stage {
  return dilation(erosion(image, element, options), element, options);
}

/** A dilation, then an erosion. */
export function closing(image: Stage, element: Element, options?: MorphologyOptions): Stage {
  return erosion(dilation(image, element, options), element, options);
}
