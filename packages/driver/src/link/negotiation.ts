// Finds the fastest rate at which a line works, and measures it.

import {
  baudStep,
  ECHO_SLOT,
  nominalBytesPerMs,
  type OverlayDescription,
  SAFE_BAUD,
} from '@stripline/hdl';
import type { Session } from './session.ts';

/** FTDI's chips make all of these exactly. */
const LOWER_RATES = [6_000_000, 3_000_000, 1_000_000];
/** One stray fault should not cost a rate. */
const TRIES_PER_RATE = 2;
/** A board that has just answered should answer again at once. */
const PROMPT_POLLS = 5;

/** How a line has been measured to behave. */
export interface Pace {
  /** Absent where the link is no UART. */
  readonly baud?: number;
  readonly roundTripMs: number;
  readonly bytesPerMs: number;
}

/** An echo test at the present rate. Nothing if it fails. */
async function measure(
  session: Session,
  overlay: OverlayDescription,
  baud: number,
): Promise<Pace | undefined> {
  const started = performance.now();
  if (!(await session.reset({ engine: ECHO_SLOT }, PROMPT_POLLS))) return undefined;
  const roundTripMs = performance.now() - started;
  const bytes = overlay.bufferBytes / 2;
  if (!(await session.echo(bytes))) return undefined;
  // The reset, the last bytes and the closing status each wait for one round trip.
  const streamingMs = performance.now() - started - 3 * roundTripMs;
  return {
    roundTripMs,
    bytesPerMs: bytes / Math.max(streamingMs, bytes / nominalBytesPerMs(baud)),
  };
}

async function stepUp(
  session: Session,
  overlay: OverlayDescription,
  baud: number,
): Promise<Pace | undefined> {
  const { link } = session;
  await link.setBaud(SAFE_BAUD);
  const request = { engine: ECHO_SLOT, baudStep: baudStep(baud, overlay.clockHz) };
  if (!(await session.reset(request, PROMPT_POLLS))) return undefined;
  await link.setBaud(baud);
  const pace = await measure(session, overlay, baud);
  return pace && { ...pace, baud };
}

/** Leaves the line at the highest rate under `ceiling` that passes an echo test, or at the safe one. */
export async function negotiate(
  session: Session,
  overlay: OverlayDescription,
  ceiling = Infinity,
): Promise<Pace> {
  const { link } = session;
  const { topBaud } = overlay;
  const untested = (baud: number): Pace => ({
    roundTripMs: 0,
    bytesPerMs: nominalBytesPerMs(baud),
  });
  if (!link.isUart || topBaud === 0) {
    return (await measure(session, overlay, topBaud)) ?? untested(topBaud);
  }

  const rates = [topBaud, ...LOWER_RATES.filter((baud) => baud < topBaud)];
  for (const baud of rates.filter((each) => each > SAFE_BAUD && each < ceiling)) {
    for (let tries = 0; tries < TRIES_PER_RATE; tries++) {
      const pace = await stepUp(session, overlay, baud);
      if (pace) return pace;
    }
  }
  await link.setBaud(SAFE_BAUD);
  return { ...untested(SAFE_BAUD), baud: SAFE_BAUD };
}
