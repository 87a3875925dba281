// Chooses each layer's plan by the cycle model, and reports what it costs.

import {
  type Effort,
  type EngineSeat,
  RecentCache,
  remember,
  unavailableError,
} from '@stripline/core/sdk';
import { areaOf, termsOf } from '../topology.ts';
import { timeCommands, type Timing } from './cycles.ts';
import type { EngineShape } from './engine.ts';
import { type Outline, passesOf, type Plan, plansFor, type Work, workOf } from './plan.ts';
import { BOTH_FIXES, commandsFor, type Fixes } from './schedule.ts';

/** How the engine takes one layer, with its port never kept waiting. */
export interface LayerFigures {
  readonly index: number;
  readonly dataflow: Plan['dataflow'];
  readonly cycles: number;
  /** Multiplications and additions, as a share of those that the array could have done. */
  readonly peUtilisation: number;
}

export type Seat = Pick<EngineSeat, 'clocksPerByte'> & { readonly shape: EngineShape };

interface Choice {
  readonly plan: Plan;
  readonly timing: Timing;
}

/** `estimate` is not told the link, and any real one is the limit. */
const TYPICAL_CLOCKS_PER_BYTE = 40;
const choices = new RecentCache<string, Choice | null>(1024);

function timePlan(plan: Plan, shape: EngineShape, fixes: Fixes): Timing {
  return timeCommands(commandsFor(plan, passesOf(plan, shape), shape, fixes), shape);
}

function choose(work: Work, { shape, clocksPerByte }: Seat): Choice | null {
  const costOf = ({ timing }: Choice): number =>
    Math.max(timing.clocks, timing.bytesIn * clocksPerByte);
  return remember(choices, JSON.stringify([work, shape, clocksPerByte]), () => {
    const all = plansFor(work, shape).map((plan) => ({
      plan,
      timing: timePlan(plan, shape, BOTH_FIXES),
    }));
    return all.toSorted((a, b) => costOf(a) - costOf(b)).at(0) ?? null;
  });
}

/** The quickest plan for each layer, link included. */
export function planNetwork(network: Outline, seat: Seat): Choice[] {
  return network.topology.layers.map(({ index, size }, position) => {
    const choice = choose(workOf(network, position), seat);
    if (choice) return choice;
    const message = `The ${size}x${size} window of layer ${index} does not fit the board's conv engine.`;
    throw unavailableError('window-too-large', message, 'Use a larger board, or --backend auto.');
  });
}

/** The cycle model's figures for each layer. Shortcuts, routes and pools count as no operations. */
export function figuresOf(network: Outline, seat: Seat, fixes = BOTH_FIXES): LayerFigures[] {
  const { layers, tensors } = network.topology;
  return planNetwork(network, seat).map(({ plan, timing }, position) => {
    const layer = layers[position];
    const { clocks } =
      fixes.flexiblePrefetch && fixes.twoBuffers ? timing : timePlan(plan, seat.shape, fixes);
    const outputs = layer.writes.count * areaOf(tensors[layer.target]);
    const operations = layer.isConvolution ? outputs * (2 * termsOf(layer) - 1) : 0;
    return {
      index: layer.index,
      dataflow: plan.dataflow,
      cycles: clocks,
      peUtilisation: operations / (2 * seat.shape.inputs * seat.shape.kernels * clocks),
    };
  });
}

export function effortOf(network: Outline, shape: EngineShape): Effort {
  const seat = { shape, clocksPerByte: TYPICAL_CLOCKS_PER_BYTE };
  let [clocks, linkBytes] = [0, 0];
  for (const position of network.topology.layers.keys()) {
    const timing = choose(workOf(network, position), seat)?.timing;
    clocks += timing?.clocks ?? 0;
    linkBytes += timing ? Math.max(timing.bytesIn, timing.bytesOut) : Number.MAX_SAFE_INTEGER;
  }
  return { clocks, linkBytes };
}

export function totalOf(
  layers: readonly LayerFigures[],
): Pick<LayerFigures, 'cycles' | 'peUtilisation'> {
  const cycles = layers.reduce((total, layer) => total + layer.cycles, 0);
  const busy = layers.reduce((total, layer) => total + layer.cycles * layer.peUtilisation, 0);
  return { cycles, peUtilisation: cycles && busy / cycles };
}
