// The one part of the overlay that depends on the choice of engines: the wiring around the shell.

import type { Engine, EngineTarget } from '@stripline/core/sdk';
import { encodeDescription, type OverlayDescription } from './description.ts';
import { streamWidths, verilogParameters } from './engine-shape.ts';
import { ECHO_SLOT } from './link.ts';
import { instance, sameNames, wires } from './verilog-text.ts';

const FROM_SHELL = {
  engine: 4,
  engine_rst: 1,
  control_valid: 1,
  control_index: 16,
  control_value: 16,
  status_index: 16,
  input_valid: 1,
  input_data: 8,
  output_ready: 1,
};

const FROM_ENGINE = {
  control_ready: 1,
  status_value: 16,
  input_ready: 1,
  output_valid: 1,
  output_data: 8,
  busy: 1,
};

/** What the shell sees while the echo slot is chosen. */
const ECHO: Readonly<Record<string, string>> = {
  control_ready: "1'b1",
  status_value: "16'd0",
  input_ready: 'output_ready',
  output_valid: 'input_valid',
  output_data: 'input_data',
  busy: "1'b0",
};

interface Stream {
  readonly valid: string;
  readonly ready: string;
  readonly data: string;
}

function portsOf(side: 's' | 'm', { valid, ready, data }: Stream): Record<string, string> {
  return { [`${side}_valid`]: valid, [`${side}_ready`]: ready, [`${side}_data`]: data };
}

/** Joins a stream of bytes to one of the engine's own width. Returns the engine's end. */
function adapt(
  module: 'byte_packer' | 'byte_unpacker',
  name: string,
  bytes: number,
  narrow: Stream,
): { text: string; stream: Stream } {
  if (bytes === 1) return { text: '', stream: narrow };
  const wide = { valid: `${name}_valid`, ready: `${name}_ready`, data: `${name}_data` };
  const [from, to] = module === 'byte_packer' ? [narrow, wide] : [wide, narrow];
  const ports = { clk: 'clk', rst: 'engine_rst', ...portsOf('s', from), ...portsOf('m', to) };
  const declarations = wires({ [wide.valid]: 1, [wide.ready]: 1, [wide.data]: 8 * bytes });
  return { text: declarations + instance(module, name, { BYTES: bytes }, ports), stream: wide };
}

function engineSlot(engine: Engine, slot: number, target: EngineTarget): string {
  const own = (signal: string): string => `slot${slot}_${signal}`;
  const whenChosen = (signal: string): string => `${signal} && engine == 4'd${slot}`;
  const bytes = streamWidths(engine, target);
  const input = adapt('byte_packer', own('packer'), bytes.input, {
    valid: whenChosen('input_valid'),
    ready: own('input_ready'),
    data: 'input_data',
  });
  const output = adapt('byte_unpacker', own('unpacker'), bytes.output, {
    valid: own('output_valid'),
    ready: whenChosen('output_ready'),
    data: own('output_data'),
  });
  const widths = Object.entries(FROM_ENGINE).map(([name, bits]) => [own(name), bits] as const);
  return [
    wires(Object.fromEntries(widths)),
    input.text,
    output.text,
    instance(engine.module, own('engine'), verilogParameters(engine, target), {
      ...sameNames('clk', 'control_index', 'control_value', 'status_index'),
      rst: 'engine_rst',
      control_valid: whenChosen('control_valid'),
      control_ready: own('control_ready'),
      status_value: own('status_value'),
      ...portsOf('s', input.stream),
      ...portsOf('m', output.stream),
      busy: own('busy'),
    }),
  ].join('');
}

function selector(signal: string, slots: number): string {
  let chosen = `slot0_${signal}`;
  for (let slot = 1; slot < slots; slot++) {
    chosen = `engine == 4'd${slot} ? slot${slot}_${signal} : ${chosen}`;
  }
  return `  assign ${signal} = engine == 4'd${ECHO_SLOT} ? ${ECHO[signal]} : ${chosen};\n`;
}

export function overlayModule(
  engines: readonly Engine[],
  target: EngineTarget,
  overlay: OverlayDescription,
): string {
  const description = encodeDescription(overlay);
  const words = description.toReversed().map((word) => `32'h${word.toString(16)}`);
  const parameters = {
    BUFFER_ADDRESS_BITS: Math.log2(overlay.bufferBytes),
    DESCRIPTION_BYTES: 4 * description.length,
    DESCRIPTION: `{${words.join(', ')}}`,
  };
  const link = ['clk', 'rst', 'rx_valid', 'rx_data', 'tx_valid', 'tx_ready', 'tx_data', 'idle'];
  const ports = sameNames(...link, 'baud_step', ...Object.keys({ ...FROM_SHELL, ...FROM_ENGINE }));
  const selectors = Object.keys(FROM_ENGINE).map((signal) => selector(signal, engines.length));
  return `// Generated: the shell with the engines ${engines.map(({ name }) => name).join(', ')}.
module overlay (
    input  wire        clk,
    input  wire        rst,
    input  wire        rx_valid,
    input  wire [ 7:0] rx_data,
    output wire        tx_valid,
    input  wire        tx_ready,
    output wire [ 7:0] tx_data,
    output wire        idle,
    output wire        baud_asked,
    output wire [13:0] baud_step
);

${wires({ ...FROM_SHELL, ...FROM_ENGINE })}
${instance('shell', 'link', parameters, ports)}
  assign baud_asked = engine_rst;

${engines.map((engine, slot) => engineSlot(engine, slot, target)).join('\n')}
${selectors.join('')}
endmodule
`;
}
