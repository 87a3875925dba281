// The engine's timing, from its commands alone. A test holds it equal to the RTL, clock for clock.
// The port moves a control word or a word of input in each clock, and a word of output.

import type { EngineShape } from './engine.ts';
import { AWAITS, MODE, type Register, TABLE } from './registers.ts';
import type { Command } from './schedule.ts';

export interface Timing {
  readonly clocks: number;
  readonly bytesIn: number;
  readonly bytesOut: number;
}

/** From a unit's last beat until it is idle. */
const SWEEP_LATENCY = 7;
const DRAIN_LATENCY = 8;
const CONTROL_BYTES = 4;

export function timeCommands(commands: Iterable<Command>, shape: EngineShape): Timing {
  const values = new Map<Register, number>();
  const count = (last: Register): number => (values.get(last) ?? 0) + 1;
  const mode = (field: keyof typeof MODE): number =>
    ((values.get('mode') ?? 0) >> MODE[field].low) & 1;
  const sweepClocks = (): number => {
    const pixels = count('lastColumn') * count('lastRow');
    const blocks = count('lastWord') * count('lastTap') ** 2 * (1 + mode('wideWeights'));
    const rest = Number(pixels === 1 || mode('strided') > mode('flexiblePrefetch'));
    return blocks * pixels * (1 + mode('wideInputs') + rest) - rest;
  };

  let [clock, sweptAt, drainedAt, bytesIn, bytesOut] = [0, 0, 0, 0, 0];
  for (const { register, value, inputWords = 0 } of commands) {
    const index = TABLE.registers[register];
    const sharesBuffer = register === 'sweep' && !mode('twoBuffers');
    if (index & AWAITS.sweeper) clock = Math.max(clock, sweptAt);
    if (index & AWAITS.drainer || sharesBuffer) clock = Math.max(clock, drainedAt);
    values.set(register, value);
    clock += 1 + inputWords;
    bytesIn += CONTROL_BYTES + inputWords * shape.inputs;
    if (register === 'sweep') sweptAt = clock + sweepClocks() + SWEEP_LATENCY;
    if (register === 'drain') {
      const words = count('drain') * count('lastCopy') * count('lastByte');
      drainedAt = clock + words + DRAIN_LATENCY;
      bytesOut += words * shape.kernels;
    }
  }
  return { clocks: drainedAt, bytesIn, bytesOut };
}
