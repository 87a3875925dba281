import { type Arithmetic, GAIN_BITS, type Plane } from './arithmetic.ts';
import { eachVoxel } from './box.ts';
import { gainOf, type Problem, type Solver } from './course.ts';
import { Fluid } from './steps.ts';

/** The reference in fixed point, and the only form in floating point. */
export class PlainSolver<Values extends Plane> implements Solver<Values> {
  readonly arithmetic: Arithmetic<Values>;
  readonly #fluid: Fluid<Values>;
  readonly #passes: number;
  readonly #gain: number;
  #spare: Values;

  constructor(problem: Problem, arithmetic: Arithmetic<Values>) {
    this.arithmetic = arithmetic;
    this.#fluid = new Fluid(problem, arithmetic);
    this.#passes = problem.passes;
    this.#gain = gainOf(problem, arithmetic);
    this.#spare = this.#fluid.allocateVectors();
  }

  smooth(): void {
    const { axes, pitches, whole, velocity } = this.#fluid;
    for (let axis = 0; axis < axes; axis++) {
      // Each block holds `pitch` whole lines, side by side.
      const pitch = pitches[axis];
      const span = pitch * whole.end[axis];
      for (let block = 0; block < velocity.length; block += span) {
        for (let pass = 0; pass < this.#passes; pass++) {
          for (let at = block + pitch; at < block + span; at++) this.#follow(at, at - pitch);
          for (let at = block + span - pitch - 1; at >= block; at--) this.#follow(at, at + pitch);
        }
      }
    }
  }

  longestRate(): number {
    const fluid = this.#fluid;
    eachVoxel(fluid.whole, fluid.whole, (index, position) => {
      for (let component = 0; component < fluid.axes; component++) {
        this.#spare[component * fluid.voxels + index] = fluid.rateAt(index, position, component);
      }
    });
    return fluid.longestOf(this.#spare);
  }

  advance(timestep: number): number {
    const fluid = this.#fluid;
    fluid.update(fluid.whole, timestep, this.#spare);
    [fluid.field, this.#spare] = [this.#spare, fluid.field];
    fluid.warp(fluid.whole, fluid.field);
    fluid.findForces(fluid.whole, fluid.velocity);
    return fluid.squaredError();
  }

  field(): Values {
    return this.#fluid.field;
  }

  #follow(index: number, previous: number): void {
    const { velocity } = this.#fluid;
    const rise = velocity[index] - velocity[previous];
    velocity[index] = velocity[previous] + this.arithmetic.scale(rise, this.#gain, GAIN_BITS);
  }
}
