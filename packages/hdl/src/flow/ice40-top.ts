import { inputError } from '@stripline/core/sdk';
import { BAUD } from '../overlay/link.ts';
import { instance, sameNames, wires } from '../overlay/verilog-text.ts';
import type { BoardProfile } from './profile.ts';

interface PllSettings {
  readonly DIVR: number;
  readonly DIVF: number;
  readonly DIVQ: number;
  readonly FILTER_RANGE: number;
}

/** The upper ends, in MHz, of the loop filter's ranges. */
const FILTER_LIMITS = [17, 26, 44, 66, 101, Infinity];

/** Dividers for simple feedback: the phase detector runs at 10-133 MHz, the VCO at 533-1066. */
export function findPllSettings(inputMhz: number, outputMhz: number): PllSettings {
  for (let DIVR = 0; DIVR < 16; DIVR++) {
    const detector = inputMhz / (DIVR + 1);
    for (let DIVQ = 1; DIVQ <= 6; DIVQ++) {
      const oscillator = outputMhz * 2 ** DIVQ;
      const DIVF = oscillator / detector - 1;
      const inRange = detector >= 10 && detector <= 133 && oscillator >= 533 && oscillator <= 1066;
      if (!inRange || !Number.isInteger(DIVF) || DIVF > 127) continue;
      const FILTER_RANGE = 1 + FILTER_LIMITS.findIndex((limit) => detector < limit);
      return { DIVR, DIVF, DIVQ, FILTER_RANGE };
    }
  }
  const message = `The iCE40 PLL cannot make exactly ${outputMhz} MHz from ${inputMhz} MHz.`;
  throw inputError('bad-profile', message, 'Choose another clock for the board.');
}

/** The board's top module. The PLL is the one part that is not simulated, so it stands alone. */
export function ice40Top({ title, oscillatorMhz, clockMhz }: BoardProfile): string {
  const settings = { FEEDBACK_PATH: '"SIMPLE"', ...findPllSettings(oscillatorMhz, clockMhz) };
  const pll = instance('SB_PLL40_PAD', 'pll', settings, {
    PACKAGEPIN: 'oscillator',
    PLLOUTGLOBAL: 'clk',
    LOCK: 'clock_locked',
    RESETB: "1'b1",
    BYPASS: "1'b0",
  });
  const rates = { CLOCK_HZ: Math.round(clockMhz * 1e6), BAUD };
  return `// Generated for the ${title}.
module board_top (
    input  wire oscillator,
    input  wire rx,
    output wire tx
);

${wires({ clk: 1, clock_locked: 1 })}
${pll}
${instance('uart_overlay', 'board', rates, sameNames('clk', 'clock_locked', 'rx', 'tx'))}
endmodule
`;
}
