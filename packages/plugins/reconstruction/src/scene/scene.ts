import {
  type Box,
  boxAround,
  BoxIndex,
  growBox,
  type Polygons,
} from '@stripline/plugin-layout/geometry';
import { Contour } from '../geometry/contour.ts';
import { segmentsOf } from '../geometry/segment.ts';
import type { Vias } from './via.ts';

/** Lengths are in database units. */
export interface Rules {
  readonly tolerance: number;
  readonly angles: 45 | 90;
  readonly minSpace: number;
  readonly minWidth: number;
  readonly fatten: number;
}

/** One ring of the layer. */
export interface Outline {
  readonly polygon: number;
  readonly isHole: boolean;
  readonly input: Contour;
  /** The furthest that any of it may move. */
  readonly reach: number;
  /** The input, until a repair is committed. */
  current: Contour;
}

/** A layer under repair. Rings change one at a time, each against the others as they then stand. */
export class Scene {
  readonly rules: Rules;
  readonly vias: Vias;
  readonly outlines: Outline[] = [];
  readonly #index: BoxIndex;

  constructor(merged: Polygons, vias: Vias, rules: Rules) {
    this.rules = rules;
    this.vias = vias;
    const boxes: Box[] = [];
    for (let polygon = 0; polygon < merged.count; polygon++) {
      for (const [at, ring] of merged.ringsOf(polygon).entries()) {
        const box = boxAround(ring);
        // A speck would vanish into a band as wide as itself.
        const reach = Math.min(rules.tolerance, (box[2] - box[0]) / 2, (box[3] - box[1]) / 2);
        const input = new Contour(segmentsOf(ring));
        this.outlines.push({ polygon, isHole: at > 0, input, reach, current: input });
        boxes.push(growBox(box, reach));
      }
    }
    this.#index = new BoxIndex(boxes.length, (ring) => boxes[ring]);
  }

  get largestClearance(): number {
    return Math.max(this.rules.minSpace, this.rules.minWidth);
  }

  /** The other rings that may reach into a box. */
  neighbours(own: Outline, box: Box): Outline[] {
    const near = this.#index.search(...box).map((ring) => this.outlines[ring]);
    return near.filter((outline) => outline !== own);
  }

  /** Between two different rings. */
  clearance(a: Outline, b: Outline): number {
    return a.polygon === b.polygon ? this.rules.minWidth : this.rules.minSpace;
  }
}
