// A trip is one passage of the image over the link. Each strip goes through all of the trip's clusters
// in turn, and the planes between them stay in the banks.

import type { Node } from '@stripline/core/passes';
import { type Effort, type EngineSeat, type Size, times } from '@stripline/core/sdk';
import type { Axis, Division } from './axis.ts';
import { type BankPlan, planBanks } from './banks.ts';
import { type Cluster, wireFormatOf } from './cluster.ts';
import { axisOf, type Leg, legsOf, sizeIn } from './legs.ts';
import { LONGEST_SIDE, ORIGIN_CELLS, ringBitsFor, type Shape } from './limits.ts';
import type { ClusterGraph } from './order.ts';
import { PIPELINE_TABLE } from './registers.ts';
import { channelsOf, streamBytes } from './stream.ts';

/** Those that give a leg its size, find its program and start it. */
const WORDS_PER_LEG = 6;
const ROW_LIMITS = times(13, (bits) => 4 * 2 ** bits);

export type Seat = EngineSeat<keyof Shape>;

/** What a trip is before its strips are chosen. */
interface Itinerary extends Omit<BankPlan, 'routes'> {
  readonly legs: readonly Leg[];
  readonly across: Axis;
  readonly down: Axis;
  /** A unit's memory holds the cells, then the line buffers of any one leg, then the banks. */
  readonly cells: number;
  readonly ringRows: number;
}

export interface Trip extends Itinerary {
  readonly columns: Division;
  readonly rows: Division;
  readonly effort: Effort;
}

/** In clocks. The link and the engine overlap, but the sum also tells apart plans that tie on one. */
export function costOf({ clocks, linkBytes }: Effort, { clocksPerByte }: Seat): number {
  return clocks + linkBytes * clocksPerByte;
}

function clocksOf({ cluster, routes, program }: Leg, { width, height }: Size): number {
  if (program) return program.clocksPerPixel * width * height;
  const padding = cluster.stages?.length ?? 0;
  const streamed = [...(routes.loads.size > 0 ? [] : cluster.inputs), ...routes.emitted];
  const bytes = Math.max(1, ...streamed.map((plane) => wireFormatOf(plane).bytes));
  return bytes * (width + padding) * (height + padding);
}

/** The words that set the legs up: all of them, and those that must be sent again for each strip. */
function wordsOf(legs: readonly Leg[], shape: Shape): { once: number; eachPass: number } {
  const instructions = legs.reduce(
    (total, { program }) => total + (program?.instructions.length ?? 0),
    0,
  );
  const arrays = legs.filter(({ program }) => !program).length;
  const folded = 4 * instructions;
  const array = arrays * shape.arrayStages * PIPELINE_TABLE.registers.stageEnd;
  const again = (instructions > 2 ** shape.programBits ? folded : 0) + (arrays > 1 ? array : 0);
  return { once: folded + array - again, eachPass: again + WORDS_PER_LEG * legs.length };
}

function effortOf({ legs }: Itinerary, columns: Division, rows: Division, shape: Shape): Effort {
  const passes = Math.ceil((columns.origins.length * rows.origins.length) / shape.lanes);
  const cut = { width: columns.cut, height: rows.cut };
  const total = (amount: (leg: Leg, size: Size) => number): number =>
    passes * legs.reduce((sum, leg) => sum + amount(leg, sizeIn(leg, cut)), 0);
  const bytes = (side: 'sent' | 'returned'): number =>
    shape.lanes * total((leg, size) => streamBytes(channelsOf(leg)[side], size));
  const { once, eachPass } = wordsOf(legs, shape);
  const linkBytes = Math.max(bytes('sent') + 4 * (once + passes * eachPass), bytes('returned'));
  return { clocks: total(clocksOf), linkBytes };
}

function widestStrip(itinerary: Itinerary, height: number, shape: Shape): number {
  const { legs, cells, ringRows, bankCount } = itinerary;
  const wordsPerColumn = ringRows + bankCount * 2 ** ringBitsFor(height);
  const line = legs.every(({ program }) => program)
    ? Infinity
    : 2 ** shape.lineBits - shape.arrayStages;
  return Math.min(
    LONGEST_SIDE,
    line,
    Math.floor((2 ** shape.addressBits - cells) / wordsPerColumn),
  );
}

/** Each way to cut the image that fits: for each height of bank, a few counts, to fill the lanes. */
function* divisions(
  itinerary: Itinerary,
  shape: Shape,
  leastRows: number,
): Generator<[Division, Division]> {
  const { across, down, bankCount } = itinerary;
  const limits = bankCount > 0 ? ROW_LIMITS : [LONGEST_SIDE];
  const counts = limits.flatMap((limit) => {
    const least = Math.max(leastRows, down.countFor(limit));
    return least < Infinity ? times(shape.lanes, (more) => least + more) : [];
  });
  for (const count of new Set(counts)) {
    const rows = down.divide(count);
    const least = across.countFor(widestStrip(itinerary, down.length - rows.cut, shape));
    for (let more = 0; more < shape.lanes && least < Infinity; more++) {
      yield [across.divide(least + more), rows];
    }
  }
}

function itineraryOf(
  clusters: readonly Cluster[],
  graph: ClusterGraph,
  roots: readonly Node[],
): Itinerary | undefined {
  const banks = planBanks(clusters, graph, roots);
  const legs = banks && legsOf(clusters, banks.routes);
  if (!legs) return undefined;
  return {
    ...banks,
    legs,
    across: axisOf(legs, 'width'),
    down: axisOf(legs, 'height'),
    cells: Math.max(ORIGIN_CELLS, ...legs.map(({ program }) => program?.cells ?? 0)),
    ringRows: Math.max(...legs.map(({ program }) => program?.ringRows ?? 0)),
  };
}

export interface TripRequest {
  readonly graph: ClusterGraph;
  readonly roots: readonly Node[];
  readonly seat: Seat;
  /** The least number of strips down an image of this height. */
  leastRows(height: number): number;
}

/** The cheapest way for these clusters to share a trip, if the banks allow one. */
export function planTrip(clusters: readonly Cluster[], request: TripRequest): Trip | undefined {
  const { graph, roots, seat } = request;
  const itinerary = itineraryOf(clusters, graph, roots);
  const isTooLong = ({ program }: Leg): boolean =>
    (program?.instructions.length ?? 0) > 2 ** seat.shape.programBits;
  if (!itinerary || itinerary.legs.some(isTooLong)) return undefined;
  const trips = Array.from(
    divisions(itinerary, seat.shape, request.leastRows(itinerary.down.length)),
    ([columns, rows]): Trip => ({
      ...itinerary,
      columns,
      rows,
      effort: effortOf(itinerary, columns, rows, seat.shape),
    }),
  );
  return trips.toSorted((a, b) => costOf(a.effort, seat) - costOf(b.effort, seat))[0];
}
