// The image memory, and the mappings through which the array sees it.

import { mistake, sameSize, type Size, type TextLine } from '@stripline/core/sdk';
import { LAYER_COUNT } from '../block/instruction.ts';
import {
  copyCells,
  createPlane,
  latticeOf,
  type Layers,
  type Plane,
  wholeOf,
} from '../block/plane.ts';
import { checkSide } from '../language/control.ts';
import type { Length, Mapping } from '../language/program.ts';
import { type Mappings, type View, viewOf } from './view.ts';

const EVERY_CELL = { step: 1, x: 0, y: 0 };

export class Memory {
  size: Size;
  /** Layers from here up are not stored. */
  depth = LAYER_COUNT;
  layers: (Plane | undefined)[];
  readonly #inputSize: Size;
  readonly #mappings: Mappings;
  readonly #given: Layers;
  /** Planes that have been replaced. Allocating new ones would cost more than most blocks. */
  #spare: Plane[] = [];

  constructor({ width, height }: Size, layers: Layers) {
    this.size = this.#inputSize = { width, height };
    this.layers = [...layers];
    this.#given = layers;
    const all = wholeOf(this.size);
    this.#mappings = {
      'SKIP.READ': EVERY_CELL,
      'SKIP.WRITE': EVERY_CELL,
      LIMIT: all,
      VALIDITY: all,
    };
  }

  map(mapping: Mapping, line: TextLine): void {
    if (mapping.kind === 'MEMORG') {
      const [width, height] = mapping.sides.map((side) => checkSide(this.#measure(side), line));
      this.#resize({ width, height }, mapping.depth);
    } else if ('skip' in mapping) this.#mappings[mapping.kind] = mapping.skip;
    else if (mapping.area) {
      const [x, y, width, height] = mapping.area.map((length) => this.#measure(length));
      this.#mappings[mapping.kind] = { x, y, width, height };
    } else this.#mappings[mapping.kind] = wholeOf(this.size);
  }

  /** The array for the block at `line`. */
  view(line: TextLine): View {
    const view = viewOf(this.size, this.#mappings);
    if (view.size.width > 0 && view.size.height > 0) return view;
    const cause = `the array is empty, in a memory of ${this.size.width}x${this.size.height}`;
    throw mistake(line, cause, 'Check LIMIT, SKIP.READ and SKIP.WRITE against that size.');
  }

  /** Some layers, as the array reads them. */
  load(numbers: readonly number[], { size, read }: View): Layers {
    return this.layers.map((plane, layer) => {
      if (!plane || !numbers.includes(layer)) return undefined;
      if (sameSize(size, this.size)) return plane;
      const gathered = createPlane(size);
      copyCells(latticeOf(plane, this.size, read), latticeOf(gathered, size), size);
      return gathered;
    });
  }

  /** Up to `count` planes that a block may write over. */
  takeRoom(count: number, { size }: View): Plane[] {
    const room = sameSize(size, this.size) ? this.#spare.slice(0, count) : [];
    this.#spare = this.#spare.slice(count);
    return room;
  }

  /** Writes the valid cells of a plane of the array. */
  store(layer: number, plane: Plane, { size, write, valid }: View): void {
    if (sameSize(valid, this.size)) {
      const replaced = this.layers[layer];
      if (replaced && !this.#given.includes(replaced)) this.#spare.push(replaced);
      this.layers[layer] = plane;
      return;
    }
    const merged = this.layers[layer]?.slice() ?? createPlane(this.size);
    const { step } = write;
    const first = { step, x: write.x + valid.x * step, y: write.y + valid.y * step };
    copyCells(latticeOf(plane, size, valid), latticeOf(merged, this.size, first), valid);
    this.layers[layer] = merged;
  }

  #measure({ side, times, over }: Length): number {
    return Math.ceil(((side ? this.#inputSize[side] : 1) * times) / over);
  }

  #resize(size: Size, depth: number): void {
    const old = this.size;
    const overlap = {
      width: Math.min(old.width, size.width),
      height: Math.min(old.height, size.height),
    };
    this.layers = this.layers.slice(0, depth).map((plane) => {
      if (!plane) return undefined;
      const resized = createPlane(size);
      copyCells(latticeOf(plane, old), latticeOf(resized, size), overlap);
      return resized;
    });
    this.size = size;
    this.depth = depth;
    this.#spare = [];
    this.#mappings.LIMIT = this.#mappings.VALIDITY = wholeOf(size);
  }
}
