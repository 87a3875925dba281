// Corrects one region: finds its conflicts, chooses which to part, and cuts, while that helps.

import { type OperationContext, times } from '@stripline/core/sdk';
import type { Layout } from '@stripline/plugin-layout';
import type { FlatView, Polygons } from '@stripline/plugin-layout/geometry';
import { type Conflicts, findConflicts, graphOf } from '../shifters/conflicts.ts';
import { AXES, type Axis } from '../shifters/frame.ts';
import type { PhaseRules } from '../shifters/rules.ts';
import { separationOf } from '../shifters/separation.ts';
import { assignPhases } from '../solver/kernel.ts';
import { cover, type Cut, type Remedies } from './cover.ts';
import { forbiddenPlaces } from './forbidden.ts';
import { inPlace, type Piece, Stretcher, type Tile } from './piece.ts';
import { Places, type Range } from './ranges.ts';
import { boxOf, type Region, spanOf, viewOf } from './region.ts';

export interface Settings extends PhaseRules {
  /** The input, for its unit and limits. */
  readonly layout: Layout;
  readonly layer: string;
  readonly rigidLayers: readonly string[];
  readonly boundaryLayer: string | undefined;
  readonly grid: number;
  readonly maxPasses: number;
}

/** A layer with the phases that `phase-assign` gives it. */
export interface Survey {
  readonly view: FlatView;
  readonly merged: Polygons;
  readonly conflicts: Conflicts;
  readonly phases: Uint8Array;
  readonly removed: readonly number[];
}

/** A region, and the way in which it may be cut. */
export interface Cuttable {
  readonly region: Region;
  allowed(axis: Axis): Range[];
  cut(cuts: readonly Cut[]): Cuttable;
}

export class Corrector {
  readonly settings: Settings;
  /** The cuts made so far, and the most passes that any region has had. */
  cuts = 0;
  passes = 0;
  readonly #context: OperationContext;

  constructor(settings: Settings, context: OperationContext) {
    this.settings = settings;
    this.#context = context;
  }

  async survey(view: FlatView): Promise<Survey> {
    const merged = view.merged(this.settings.layer);
    const conflicts = findConflicts(merged, this.settings);
    const graph = graphOf(conflicts);
    const { phases } = await assignPhases(graph, this.#context);
    return { view, merged, conflicts, phases, removed: graph.brokenEdges(phases) };
  }

  /** A pass that leaves as many conflicts as it found is undone. */
  async correct(start: Cuttable): Promise<Region> {
    const { layout, maxPasses } = this.settings;
    let [state, survey] = [start, await this.survey(viewOf(start.region, layout))];
    for (let pass = 1; pass <= maxPasses && survey.removed.length > 0; pass++) {
      const cuts = await this.#plan(state, survey);
      if (cuts.length === 0) break;
      const next = state.cut(cuts);
      const nextSurvey = await this.survey(viewOf(next.region, layout));
      if (nextSurvey.removed.length >= survey.removed.length) break;
      [state, survey] = [next, nextSurvey];
      this.cuts += cuts.length;
      this.passes = Math.max(this.passes, pass);
    }
    return state.region;
  }

  /** Cuts a tile anywhere within its outline, across the given axes. */
  async correctTile(tile: Tile, axes: readonly Axis[]): Promise<Tile> {
    const stateOf = (piece: Piece): Cuttable => ({
      region: [piece],
      allowed: (axis) => (axes.includes(axis) ? [spanOf([piece], axis)] : []),
      cut: (cuts) => stateOf(new Stretcher().stretch(piece, cuts)),
    });
    const [corrected] = await this.correct(stateOf(inPlace(tile)));
    return corrected.tile;
  }

  async #plan(state: Cuttable, { view, conflicts }: Survey): Promise<Cut[]> {
    const forbidden = forbiddenPlaces(view, conflicts.shifters, this.settings.rigidLayers);
    const places = AXES.map((axis) => new Places(state.allowed(axis), forbidden[axis]));
    const remedies = this.#remediesFor(conflicts, places);
    const [left, bottom, right, top] = boxOf(state.region);
    const lengths = [top - bottom, right - left];
    // The area that each pair would cost by itself, in small numbers so that sums stay exact.
    const unit = (this.settings.grid * Math.max(...lengths)) / 100;
    const areaOf = (ways: Remedies): number =>
      Math.min(...AXES.map((axis) => (ways[axis]?.width ?? Infinity) * lengths[axis]));
    const costs = remedies.map((ways) => Math.ceil(areaOf(ways) / unit));
    // A pair that no cut can part costs more than all the others together.
    const hopeless = costs.filter(Number.isFinite).reduce((sum, cost) => sum + cost, 1);
    const graph = graphOf(conflicts, (_a, _b, pair) => Math.min(costs[pair], hopeless));
    const { phases } = await assignPhases(graph, this.#context);
    const chosen = graph
      .brokenEdges(phases)
      .map((edge) => remedies[edge - conflicts.shifters.features]);
    return cover(chosen, lengths);
  }

  #remediesFor({ shifters, pairs }: Conflicts, places: readonly Places[]): Remedies[] {
    const { grid } = this.settings;
    return times(pairs.length / 2, (pair) => {
      const [a, b] = [pairs[2 * pair], pairs[2 * pair + 1]];
      return AXES.map((axis) => {
        const way = separationOf(shifters, a, b, axis, this.settings);
        const from = places[axis].firstFrom(way.from);
        if (from >= way.to) return undefined;
        return { from, to: way.to, width: Math.ceil(way.width / grid) * grid };
      });
    });
  }
}
