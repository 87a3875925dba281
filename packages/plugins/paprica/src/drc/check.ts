// The design-rule check. A layer is rasterised when it is first needed, and dropped after its last use.

import { createImage, type Image, lookUp, type OperationContext } from '@stripline/core/sdk';
import type { Rule } from '@stripline/plugin-layout';
import { type Area, createPlane, type Plane } from '../block/plane.ts';
import { Machine } from '../machine/machine.ts';
import { compile } from './compile.ts';
import type { Raster } from './raster.ts';
import { RegionFinder, runsOf } from './regions.ts';
import { type DrawnLayer, operandsOf, type ProgramTask, type Task } from './tasks.ts';

/** What one rule found. */
export interface Finding {
  readonly rule: Rule;
  readonly cells: number;
  readonly regions: readonly Area[];
  /** Each run of marked cells, if there is to be a drawing. */
  readonly runs: readonly Area[];
}

export class Check {
  readonly markers: Image;
  readonly findings: Finding[] = [];
  isExact = true;
  readonly #raster: Raster;
  readonly #context: OperationContext;
  readonly #planes = new Map<Task, Plane>();

  constructor(raster: Raster, context: OperationContext) {
    this.markers = createImage({ ...raster.size, channels: 1, type: 'u8' });
    this.#raster = raster;
    this.#context = context;
  }

  async run(tasks: readonly Task[]): Promise<void> {
    const context = this.#context;
    const lastUses = new Map(
      tasks.flatMap((task) => operandsOf(task).map((layer) => [layer, task])),
    );
    for (const [done, task] of tasks.entries()) {
      context.progress({ label: 'Layers and rules', done, total: tasks.length });
      const plane =
        'sources' in task
          ? context.host('rasterise', () => this.#rasterise(task))
          : await this.#compute(task);
      if ('kind' in task) {
        this.findings.push(context.host('regions', () => this.#mark(task, plane)));
      } else this.#planes.set(task, plane);
      for (const layer of operandsOf(task)) {
        if (lastUses.get(layer) === task) this.#planes.delete(layer);
      }
    }
  }

  #rasterise(layer: DrawnLayer): Plane {
    const polygons = this.#raster.polygonsOf(layer);
    const point = this.#raster.findInexact(polygons);
    if (point) {
      this.isExact = false;
      this.#context.warn(
        `${layer.name} is off the grid or slanted at (${point.join(', ')}), so its verdicts are approximate.`,
      );
    }
    return this.#raster.planeOf(polygons);
  }

  async #compute(task: ProgramTask): Promise<Plane> {
    const { size } = this.#raster;
    const layers = [undefined, ...task.operands.map((layer) => lookUp(this.#planes, layer))];
    const machine = new Machine(
      { program: compile(task), size, layers, maxSteps: 1 },
      this.#context,
    );
    await machine.advance();
    return machine.output[0] ?? createPlane(size);
  }

  #mark(rule: Rule, plane: Plane): Finding {
    const { width, data } = this.markers;
    const finder = new RegionFinder();
    const runs: Area[] = [];
    const keepsRuns = this.#context.wants('drawing');
    let cells = 0;
    for (const run of runsOf(plane, this.markers)) {
      const { y, start, end } = run;
      for (let x = start; x < end; x++) data[y * width + x] ||= this.findings.length + 1;
      cells += end - start;
      finder.add(run);
      if (keepsRuns) runs.push({ x: start, y, width: end - start, height: 1 });
    }
    return { rule, cells, regions: finder.boxes, runs };
  }
}
