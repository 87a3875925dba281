// The DFT of real data, as matrix products with stored twiddles: along columns, then along rows.
// Each pass is Hartley's transform, with cos + sin for a kernel, so it stays real and costs a
// quarter of a complex one. Bracewell, "The Hartley Transform", shows how the DFT is read from it.

import type { Size } from '@stripline/core/sdk';
import type { Product } from '../product/layout.ts';
import { type Matrix, reshaped, tabulate } from './matrix.ts';

export type Multiply = (product: Product) => Promise<Matrix>;

/** A complex number for each frequency, in raster order. */
export interface Spectrum {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** An index as the one of least size that is the same modulo `length`. */
export const wrapped = (index: number, length: number): number =>
  2 * index > length ? index - length : index;

const cas = (turns: number): number =>
  Math.cos(2 * Math.PI * turns) + Math.sin(2 * Math.PI * turns);
const hann = (index: number, length: number): number =>
  Math.sin((Math.PI * (index + 1)) / (length + 1)) ** 2;

function forwardTable(length: number): Matrix {
  return tabulate(
    length,
    length,
    (frequency, at) => hann(at, length) * cas((frequency * at) / length),
  );
}

/** Zero-padding shares the highest frequency between its two signs, which leaves a cosine. */
function inverseTwiddle(frequency: number, length: number, at: number, fineLength: number): number {
  const turns = (wrapped(frequency, length) * at) / fineLength;
  return (2 * frequency === length ? Math.cos(2 * Math.PI * turns) : cas(turns)) / length;
}

/** Transforms planes of one size under a Hann window, and inverts onto a finer grid. */
export class Dft {
  readonly size: Size;
  readonly fineSize: Size;
  readonly #multiply: Multiply;
  readonly #tables: Readonly<Record<'down' | 'across' | 'backDown' | 'backAcross', Matrix>>;

  constructor(size: Size, fineSize: Size, multiply: Multiply) {
    const { width, height } = size;
    this.size = size;
    this.fineSize = fineSize;
    this.#multiply = multiply;
    this.#tables = {
      down: forwardTable(height),
      across: forwardTable(width),
      backDown: tabulate(fineSize.height, height, (y, v) =>
        inverseTwiddle(v, height, y, fineSize.height),
      ),
      backAcross: tabulate(width, fineSize.width, (u, x) =>
        inverseTwiddle(u, width, x, fineSize.width),
      ),
    };
  }

  /** Takes a row for each place and a column for each plane. Gives a row for each frequency. */
  async forward(planes: Matrix): Promise<Matrix> {
    const columns = await this.#down(this.#tables.down, reshaped(planes, this.size.height));
    return this.#multiply({
      left: this.#tables.across,
      right: reshaped(columns, planes.rows),
      depth: this.size.width,
    });
  }

  /** The sum over the planes of conj(A) B, from the transforms of a and b. */
  crossSpectrum(a: Matrix, b: Matrix, planes: number): Spectrum {
    const [real, imaginary] = [new Float64Array(a.rows), new Float64Array(a.rows)];
    const [first, second, stride] = [a.data, b.data, a.columns];
    const { width, height } = this.size;
    // The other half of the spectrum is this one's conjugate.
    for (let v = 0; 2 * v <= height; v++) {
      for (let u = 0; u < width; u++) {
        const [minusU, minusV] = [(width - u) % width, (height - v) % height];
        const here = v * width + u;
        const opposite = minusV * width + minusU;
        const [mirrored, flipped] = [(v * width + minusU) * stride, (minusV * width + u) * stride];
        let along = 0;
        let across = 0;
        for (let plane = 0; plane < planes; plane++) {
          const firstReal = first[mirrored + plane] + first[flipped + plane];
          const secondReal = second[mirrored + plane] + second[flipped + plane];
          const firstImaginary = first[opposite * stride + plane] - first[here * stride + plane];
          const secondImaginary = second[opposite * stride + plane] - second[here * stride + plane];
          along += firstReal * secondReal + firstImaginary * secondImaginary;
          across += firstReal * secondImaginary - firstImaginary * secondReal;
        }
        real[here] = real[opposite] = along / 4;
        imaginary[opposite] = -across / 4;
        imaginary[here] = across / 4;
      }
    }
    return { real, imaginary };
  }

  /** The real plane that has this spectrum, zero-padded to the fine size. */
  async inverse({ real, imaginary }: Spectrum): Promise<Matrix> {
    const { width, height } = this.size;
    const hartley = tabulate(
      height,
      width,
      (v, u) => real[((height - v) % height) * width + u] - imaginary[v * width + u],
    );
    return this.#multiply({
      left: await this.#down(this.#tables.backDown, hartley),
      right: this.#tables.backAcross,
      depth: width,
    });
  }

  #down(table: Matrix, rows: Matrix): Matrix | Promise<Matrix> {
    return table.rows === 1 ? rows : this.#multiply({ left: table, right: rows, depth: rows.rows });
  }
}
