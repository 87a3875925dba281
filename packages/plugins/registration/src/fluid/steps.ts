// The four steps in plain code, after Cong, Huang and Zou, "Accelerating Fluid Registration
// Algorithm on Multi-FPGA Platforms". Indices clamp at the borders.

import { times } from '@stripline/core/sdk';
import { voxelsIn } from '../kinds/volume.ts';
import { type Arithmetic, FRACTION_BITS, ONE, type Plane, type Triple } from './arithmetic.ts';
import { type Box, eachVoxel, wholeBox } from './box.ts';
import type { Problem } from './course.ts';
import { writeLevels } from './levels.ts';

/** The arrays of a registration, and what each step makes of one voxel. */
export class Fluid<Values extends Plane> {
  readonly arithmetic: Arithmetic<Values>;
  readonly whole: Box;
  readonly voxels: number;
  readonly axes: number;
  readonly pitches: Triple;
  readonly fixed: Values;
  readonly moving: Values;
  readonly warped: Values;
  field: Values;
  /** The force, until it has been smoothed. */
  velocity: Values;
  readonly #isCentral: boolean;
  readonly #speeds = new Float64Array(3);
  readonly #slopes = new Float64Array(3);
  readonly #weights = new Float64Array(3);

  constructor({ fixed, moving, range, scheme }: Problem, arithmetic: Arithmetic<Values>) {
    const { size } = fixed;
    this.arithmetic = arithmetic;
    this.whole = wholeBox(size);
    this.voxels = voxelsIn(size);
    this.axes = size.length;
    this.pitches = [1, size[0], size[0] * size[1]];
    [this.fixed, this.moving] = [fixed, moving].map((volume) =>
      writeLevels(arithmetic.allocate(this.voxels), volume, { range, arithmetic }),
    );
    this.warped = arithmetic.allocate(this.voxels);
    [this.field, this.velocity] = times(2, () => this.allocateVectors());
    this.#isCentral = scheme === 'central';
  }

  allocateVectors(): Values {
    return this.arithmetic.allocate(this.axes * this.voxels);
  }

  /** How fast one component of the field changes: v - (v . grad) u. */
  rateAt(index: number, position: Triple, component: number): number {
    const { arithmetic, field, velocity } = this;
    const own = component * this.voxels + index;
    for (let axis = 0; axis < this.axes; axis++) {
      const speed = velocity[axis * this.voxels + index];
      const behind = this.#isCentral || speed > 0 ? this.#behind(position, axis) : 0;
      const ahead = this.#isCentral || speed <= 0 ? this.#ahead(position, axis) : 0;
      this.#speeds[axis] = speed;
      this.#slopes[axis] = arithmetic.wrap(field[own + ahead] - field[own - behind]);
    }
    const bits = this.#isCentral ? FRACTION_BITS + 1 : FRACTION_BITS;
    return arithmetic.wrap(velocity[own] - arithmetic.dot(this.#speeds, this.#slopes, bits));
  }

  /** x - u along one axis, within the volume, in 1,024ths. */
  landingOf(field: Values, index: number, position: Triple, axis: number): number {
    const landing = this.arithmetic.wrap(ONE * position[axis] - field[axis * this.voxels + index]);
    return Math.min(Math.max(landing, 0), ONE * (this.whole.end[axis] - 1));
  }

  warpedAt(field: Values, index: number, position: Triple): number {
    let corner = 0;
    for (let axis = 0; axis < this.axes; axis++) {
      const landing = this.landingOf(field, index, position, axis);
      const voxel = Math.floor(landing / ONE);
      corner += voxel * this.pitches[axis];
      this.#weights[axis] = landing - ONE * voxel;
    }
    return this.#blend(corner, this.axes - 1);
  }

  forceAt(index: number, position: Triple, axis: number): number {
    const { warped } = this;
    const rise =
      warped[index + this.#ahead(position, axis)] - warped[index - this.#behind(position, axis)];
    return this.arithmetic.scale(warped[index] - this.fixed[index], rise, FRACTION_BITS + 1);
  }

  /** Writes the forces of a box, from the warped levels. */
  findForces(box: Box, forces: Values): void {
    eachVoxel(box, this.whole, (index, position) => {
      for (let axis = 0; axis < this.axes; axis++) {
        forces[axis * this.voxels + index] = this.forceAt(index, position, axis);
      }
    });
  }

  /** Writes the warped levels of a box. */
  warp(box: Box, field: Values): void {
    eachVoxel(box, this.whole, (index, position) => {
      this.warped[index] = this.warpedAt(field, index, position);
    });
  }

  /** Writes a box of the field as it is one time step later. */
  update(box: Box, timestep: number, next: Values): void {
    eachVoxel(box, this.whole, (index, position) => {
      for (let component = 0; component < this.axes; component++) {
        const own = component * this.voxels + index;
        const rate = this.rateAt(index, position, component);
        next[own] = this.field[own] + this.arithmetic.move(rate, timestep);
      }
    });
  }

  /** The greatest length among vectors that are stored as the field is. */
  longestOf(vectors: Values): number {
    const { voxels, axes } = this;
    function* each(): Generator<Float64Array> {
      const vector = new Float64Array(3);
      for (let index = 0; index < voxels; index++) {
        for (let axis = 0; axis < axes; axis++) vector[axis] = vectors[axis * voxels + index];
        yield vector;
      }
    }
    return this.arithmetic.longest(each());
  }

  squaredError(): number {
    let sum = 0;
    for (let index = 0; index < this.voxels; index++) {
      const error = this.warped[index] - this.fixed[index];
      sum += this.arithmetic.scale(error, error, FRACTION_BITS);
    }
    return sum;
  }

  /** Where the velocity's line number `line` along an axis starts, over all its components. */
  startOfLine(axis: number, line: number): number {
    const pitch = this.pitches[axis];
    return (line % pitch) + Math.floor(line / pitch) * pitch * this.whole.end[axis];
  }

  #behind(position: Triple, axis: number): number {
    return position[axis] > 0 ? this.pitches[axis] : 0;
  }

  #ahead(position: Triple, axis: number): number {
    return position[axis] < this.whole.end[axis] - 1 ? this.pitches[axis] : 0;
  }

  /** Interpolates along x first, and along `axis` last. */
  #blend(corner: number, axis: number): number {
    if (axis < 0) return this.moving[corner];
    const low = this.#blend(corner, axis - 1);
    if (this.#weights[axis] === 0) return low;
    const high = this.#blend(corner + this.pitches[axis], axis - 1);
    return low + this.arithmetic.scale(high - low, this.#weights[axis], FRACTION_BITS);
  }
}
