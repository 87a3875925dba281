import type { Units } from '@stripline/plugin-layout/geometry';

const NOTHING = {
  polygons: 0,
  holes: 0,
  verticesIn: 0,
  verticesOut: 0,
  maxDeviation: 0,
  offAngleEdges: 0,
  energyBefore: 0,
  energyAfter: 0,
  shorts: 0,
  opens: 0,
  selfIntersections: 0,
  viasLost: 0,
};

type Figures = typeof NOTHING;

/** Adds up the figures of the layers. */
export class Tally {
  readonly #totals = { ...NOTHING };

  add(figures: Figures): void {
    const maxDeviation = Math.max(this.#totals.maxDeviation, figures.maxDeviation);
    for (const name of Object.keys(NOTHING) as (keyof Figures)[]) {
      this.#totals[name] += figures[name];
    }
    this.#totals.maxDeviation = maxDeviation;
  }

  result(tolerance: number, units: Units) {
    const { verticesIn, verticesOut, maxDeviation, energyBefore, energyAfter } = this.#totals;
    const reduction = verticesIn > 0 ? 100 * (1 - verticesOut / verticesIn) : 0;
    return {
      tolerance: units.micrometres(tolerance),
      ...this.#totals,
      reductionPct: Number(reduction.toFixed(2)),
      maxDeviation: units.micrometres(Math.floor(maxDeviation * 1000) / 1000),
      energyBefore: Number(energyBefore.toFixed(2)),
      energyAfter: Number(energyAfter.toFixed(2)),
    };
  }
}
