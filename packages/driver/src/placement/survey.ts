// What each of the boards that a job may use holds, and how fast it is.

import type { Effort, Engine, StriplineError } from '@stripline/core/sdk';
import {
  ANY_CORE,
  describeOverlay,
  findEngine,
  nominalBytesPerMs,
  type OverlayDescription,
} from '@stripline/hdl';
import { absenceIn } from '../absence.ts';
import type { Berth } from '../berths.ts';
import type { Board } from '../board.ts';
import type { Pace } from '../link/negotiation.ts';
import type { BoardRequest, Rack } from '../rack.ts';
import type { Seated } from './method.ts';

const SIMULATED_CLOCKS_PER_MS = 2000;
/** A reset, the last of the output, and the closing status. */
const ROUND_TRIPS_PER_STREAM = 3;

export interface Station {
  readonly berth: Berth;
  readonly seats: readonly Seated[];
  timeFor(effort: Effort): number;
}

function seatsIn(overlay: OverlayDescription, engines: readonly Engine[], baud: number): Seated[] {
  const clocksPerByte = overlay.clockHz / 1000 / nominalBytesPerMs(baud);
  return [...engines, ANY_CORE].flatMap((engine) => {
    const shape = findEngine(overlay, engine)?.shape;
    return shape ? { engine, shape, clocksPerByte } : [];
  });
}

export function seatsOn({ description, pace }: Board, engines: readonly Engine[]): Seated[] {
  return seatsIn(description, engines, pace.baud ?? description.topBaud);
}

/** The link and the engine work at once, so the slower sets the time. */
function timeOver(
  { clockHz }: OverlayDescription,
  pace: Pace,
  { clocks, linkBytes }: Effort,
): number {
  const streamingMs = Math.max((1000 * clocks) / clockHz, linkBytes / pace.bytesPerMs);
  return ROUND_TRIPS_PER_STREAM * pace.roundTripMs + streamingMs;
}

/**
 * A real board says what it holds. A virtual one is built for whichever engines are chosen, and plans
 * as the board that it stands in for would.
 */
async function stationAt(
  berth: Berth,
  rack: Rack,
  engines: readonly Engine[],
  request: BoardRequest,
): Promise<Station> {
  if (berth.profile) {
    const overlay = describeOverlay(berth.profile, berth.core ? [berth.core] : engines);
    const timeFor = ({ clocks, linkBytes }: Effort): number =>
      (clocks + linkBytes) / SIMULATED_CLOCKS_PER_MS;
    return { berth, seats: seatsIn(overlay, engines, overlay.topBaud), timeFor };
  }
  return rack.use(berth, request, (board) => ({
    berth,
    seats: seatsOn(board, engines),
    timeFor: (effort) => timeOver(board.description, board.pace, effort),
  }));
}

/** The boards that answer, and why the others did not. */
export async function survey(
  berths: readonly Berth[],
  rack: Rack,
  engines: readonly Engine[],
  request: BoardRequest,
): Promise<{ stations: Station[]; faults: StriplineError[] }> {
  const stations: Station[] = [];
  const faults: StriplineError[] = [];
  const outcomes = await Promise.allSettled(
    berths.map((berth) => stationAt(berth, rack, engines, request)),
  );
  for (const outcome of outcomes) {
    if (outcome.status === 'fulfilled') stations.push(outcome.value);
    else faults.push(absenceIn(outcome.reason));
  }
  return { stations, faults };
}
