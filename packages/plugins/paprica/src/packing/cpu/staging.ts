import {
  type Image,
  type Processor,
  remember,
  SAMPLE_TYPES,
  type Samples,
} from '@stripline/core/sdk';
import { inVectors, type Layers, type Plane, strideOf, WORD_BITS } from '../../block/plane.ts';
import { type Direction, transposeProgram } from './transpose-program.ts';

const STAGED_BYTES = 1 << 17;

const programs = new Map<string, ReturnType<typeof transposeProgram>>();

/** A few rows of an image, each padded as a plane's is, so that the vector code needs no edges. */
export class Staging {
  readonly #image: Image;
  readonly #stride: number;
  readonly #rows: number;
  readonly #planeWords: number;
  readonly #samples: Samples;
  readonly #planes: Uint32Array;

  constructor(image: Image) {
    const { array, bytes } = SAMPLE_TYPES[image.type];
    this.#image = image;
    this.#stride = strideOf(image.width);
    this.#rows = Math.min(
      image.height,
      Math.ceil(STAGED_BYTES / (bytes * WORD_BITS * this.#stride)),
    );
    this.#planeWords = inVectors(this.#rows * this.#stride);
    this.#samples = new array(WORD_BITS * this.#planeWords);
    this.#planes = new Uint32Array(8 * bytes * this.#planeWords);
  }

  /** Fills one plane with a mask, or several with the low bits of the samples. */
  async pack(planes: readonly Plane[], isMask: boolean, processor: Processor): Promise<void> {
    const { width, data } = this.#image;
    for (const [top, end] of this.#bands()) {
      for (let y = top; y < end; y++) {
        this.#samples.set(data.subarray(y * width, (y + 1) * width), this.#rowStart(y - top));
      }
      await this.#transpose(isMask ? 'mask' : 'pack', processor);
      planes.forEach((plane, bit) => {
        const start = bit * this.#planeWords;
        plane.set(
          this.#planes.subarray(start, start + (end - top) * this.#stride),
          top * this.#stride,
        );
      });
    }
  }

  /** Fills the image. */
  async unpack(planes: Layers, processor: Processor): Promise<void> {
    const { width, data } = this.#image;
    for (const [top, end] of this.#bands()) {
      planes.forEach((plane, bit) => {
        const rows = plane?.subarray(top * this.#stride, end * this.#stride);
        if (rows) this.#planes.set(rows, bit * this.#planeWords);
      });
      await this.#transpose('unpack', processor);
      for (let y = top; y < end; y++) {
        const start = this.#rowStart(y - top);
        data.set(this.#samples.subarray(start, start + width), y * width);
      }
    }
  }

  *#bands(): Generator<[top: number, end: number]> {
    const { height } = this.#image;
    for (let top = 0; top < height; top += this.#rows) {
      yield [top, Math.min(height, top + this.#rows)];
    }
  }

  #rowStart(row: number): number {
    return row * this.#stride * WORD_BITS;
  }

  #transpose(direction: Direction, processor: Processor): Promise<void> {
    const bytes = this.#samples.BYTES_PER_ELEMENT;
    const program = remember(programs, direction + bytes, () => transposeProgram(direction, bytes));
    const [source, target] =
      direction === 'unpack' ? [this.#planes, this.#samples] : [this.#samples, this.#planes];
    return processor.vector(program, {
      inputs: [source],
      outputs: [target],
      numbers: [4 * this.#planeWords],
    });
  }
}
