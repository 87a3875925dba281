// A core behind the overlay's engine port.

import { camelCase } from '@stripline/core/text';
import { constantName, instance, sameNames, wires } from '../../overlay/verilog-text.ts';
import { type CoreDesign, leastRowsOf } from '../design.ts';
import { wordsInRow } from '../frames.ts';
import { impossible } from '../options.ts';
import type { Pipeline } from '../pipeline.ts';
import { phasePorts, settingPorts, streamBits, topPorts } from '../verilog/ports.ts';
import { topOf } from '../verilog/sources.ts';
import { fit, type Port, portList, range, slice } from '../verilog/text.ts';
import { CORE_TABLE, type CoreShape, hashWords, MASK_BITS, maskOf } from './protocol.ts';

const REGISTER_BITS = 16;

export function shapeOf(design: CoreDesign, { operation }: Pipeline): CoreShape {
  const { flags } = design.options;
  const names = Object.keys(operation.params.shape);
  const runtime = flags.runtime.map((name) => names.indexOf(camelCase(name)));
  if ([...runtime, ...design.cuts].some((place) => place >= MASK_BITS)) {
    const message = `A board reports only the first ${MASK_BITS} window stages and parameters of a pipeline.`;
    throw impossible(message, 'Leave out --board, or split the pipeline.');
  }
  return {
    ...hashWords(design.hash),
    width: flags.width,
    rows: flags.height ?? 0,
    leastRows: leastRowsOf(design),
    lanes: design.lanes,
    interval: design.interval,
    cuts: maskOf(design.cuts),
    runtime: maskOf(runtime),
  };
}

function enginePorts(design: CoreDesign): Port[] {
  const { input, output } = streamBits(design.phases, design.lanes);
  const given = (name: string, bits?: number): Port => ({ direction: 'input', name, bits });
  const made = (name: string, bits?: number): Port => ({ direction: 'output', name, bits });
  return [
    ...['clk', 'rst', 'control_valid'].map((name) => given(name)),
    made('control_ready'),
    ...['control_index', 'control_value', 'status_index'].map((name) => given(name, REGISTER_BITS)),
    made('status_value', REGISTER_BITS),
    given('s_valid'),
    made('s_ready'),
    given('s_data', input),
    made('m_valid'),
    given('m_ready'),
    made('m_data', output),
    made('busy'),
  ];
}

/** The ports that control words set, cut into registers. */
function registersOf(
  design: CoreDesign,
): { index: number; name: string; low: number; bits: number }[] {
  const { rows, phase, settings } = CORE_TABLE.registers;
  const indexOf = (name: string): number => {
    const place = design.settings.findIndex(({ port }) => port === name);
    if (place >= 0) return settings + 2 * place;
    return name === 'rows' ? rows : phase;
  };
  return [...settingPorts(design), ...phasePorts(design)].flatMap(({ name, bits }) =>
    [0, REGISTER_BITS]
      .filter((low) => low < bits)
      .map((low, half) => ({
        index: indexOf(name) + half,
        name,
        low,
        bits: Math.min(REGISTER_BITS, bits - low),
      })),
  );
}

function registerFile(design: CoreDesign): string {
  const registers = registersOf(design);
  const declarations = [...settingPorts(design), ...phasePorts(design)].map(
    ({ name, bits }) => `  reg ${range(bits)} ${name};\n`,
  );
  const writes = registers.map(
    ({ index, name, low, bits }) =>
      `    if (writes && control_index == 16'd${index}) ${slice(name, low, bits)} <= ${slice('control_value', 0, bits)};\n`,
  );
  const reads = registers.map(({ index, name, low, bits }) => {
    const value = fit({ name, bits: low + bits, isSigned: false, shift: -low }, REGISTER_BITS);
    return `status_index == 16'd${index} ? ${value}\n      : `;
  });
  const resets = phasePorts(design).map(({ name }) => `    if (rst) ${name} <= 0;\n`);
  return `${declarations.join('')}
  always @(posedge clk) begin
${[...writes, ...resets].join('')}  end

  assign status_value = ${reads.join('')}16'd0;
`;
}

export function engineModule(name: string, design: CoreDesign, shape: CoreShape): string {
  const parameters = Object.entries(shape).map(
    ([key, value]) => `    parameter ${constantName(key)} = ${value}`,
  );
  const ports = topPorts(design);
  const driven = new Set([...enginePorts(design).map((port) => port.name), 'idle', 'working']);
  const spare = ports.filter((port) => port.direction === 'output' && !driven.has(port.name));
  const unused = spare.map((port) => [`unused_${port.name}`, port.bits ?? 1] as const);
  const connections = {
    ...sameNames(...ports.map((port) => port.name)),
    ...Object.fromEntries(spare.map((port) => [port.name, `unused_${port.name}`])),
    working: 'busy',
  };
  return `// Generated: ${topOf(design)} behind the overlay's engine port. The parameters are for the handshake.
/* verilator lint_off UNUSEDPARAM */
module ${name} #(
${parameters.join(',\n')}
) ${portList(enginePorts(design))}

  wire idle;
  wire writes = control_valid && control_ready;
  assign control_ready = idle && !s_valid;

${registerFile(design)}
  // The link carries bare words, so the marks are counted here.
  reg s_first;
  reg [13:0] column;
  wire s_last = column == 14'd${wordsInRow(shape.width, shape.lanes) - 1};

  always @(posedge clk) begin
    if (s_valid && s_ready) begin
      s_first <= 1'b0;
      column  <= s_last ? 14'd0 : column + 1'b1;
    end
    if (rst || writes) begin
      s_first <= 1'b1;
      column  <= 14'd0;
    end
  end

${wires(Object.fromEntries(unused))}
${instance(topOf(design), 'core', {}, connections)}
endmodule
`;
}
