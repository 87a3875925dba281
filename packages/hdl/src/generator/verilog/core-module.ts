// One circuit as a module: its streams, its raster and its datapath.

import { shapeOfOutput } from '@stripline/core/passes';
import { instance, sameNames, wires } from '../../overlay/verilog-text.ts';
import { fromEnd } from '../circuit/borders.ts';
import { type Circuit, rowMemoryOf } from '../circuit/circuit.ts';
import { pixelBits } from '../circuit/lower.ts';
import type { Flag } from '../circuit/value.ts';
import type { CoreDesign, PhaseDesign } from '../design.ts';
import { Datapath, type DatapathContext } from './datapath.ts';
import { memoSocket } from './memo-module.ts';
import { corePorts, ROWS_BITS, settingPorts, streamBits } from './ports.ts';
import { counterBits, type Positions } from './positions.ts';
import { slotBits } from './shared-unit.ts';
import { fit, type Port, portList, range, slice } from './text.ts';

export function contextOf(design: CoreDesign): DatapathContext {
  const portBits = new Map(settingPorts(design).map(({ name, bits }) => [name, bits]));
  return { format: design.options.format, portBits };
}

function inputSide(bits: number): string {
  const ports = {
    ...sameNames('clk', 'rst', 's_valid', 's_ready'),
    s_data: '{s_first, s_last, s_data}',
    m_valid: 'in_valid',
    m_ready: 'in_ready',
    m_data: '{in_first, in_last, word_in}',
  };
  return `  wire in_valid, in_ready, in_first, in_last;
  wire ${range(bits)} word_in;
${instance('skid_buffer', 'input_buffer', { DATA_BITS: bits + 2 }, ports)}`;
}

function rasterControl(circuit: Circuit, fixedRows: number | undefined): string {
  const { raster, interval } = circuit;
  const { columnBits, rowBits } = counterBits(circuit);
  const parameters = {
    COLUMNS: raster.columns,
    WORDS: Math.ceil(raster.input.width / raster.lanes),
    STRIDE_BITS: Math.log2(raster.input.stride),
    INTERVAL: interval,
    SLOT_BITS: slotBits(interval),
    COLUMN_BITS: columnBits,
    ROW_BITS: rowBits,
  };
  const flags = [
    'has_room',
    'may_start',
    'hold',
    'ends_output',
    'running',
    'tick',
    'step',
    'ends_row',
  ];
  const ports = {
    ...sameNames('clk', 'rst'),
    rows: 'frame_rows',
    s_valid: 'in_valid',
    s_ready: 'in_ready',
    s_first: 'in_first',
    s_last: 'in_last',
    ...sameNames(...flags, 'slot', 'column', 'row', 'misframed'),
  };
  const rows = fixedRows ?? { name: 'rows', bits: ROWS_BITS, isSigned: false, shift: 0 };
  return `  wire ${flags.join(', ')};
  wire ${range(slotBits(interval))} slot;
  wire ${range(columnBits)} column;
  wire ${range(rowBits)} row;
  wire ${range(rowBits)} frame_rows = ${fit(rows, rowBits)};
${instance('core_raster', 'raster', parameters, ports)}`;
}

function outputSide({ raster, steps, output }: Circuit, positions: Positions): string {
  const { width, stride } = raster.output;
  const [first, right] = [{ at: 0 }, { at: (Math.ceil(width / raster.lanes) - 1) * stride }];
  const bottom = fromEnd(raster.output, 1);
  const holds = (...flags: Flag[]): string => positions.all(flags, steps);
  const inside = holds(
    { axis: 'column', from: first, to: right, every: stride },
    { axis: 'row', from: first, to: bottom, every: stride },
  );
  const ports = {
    ...sameNames('clk', 'rst'),
    s_valid: 'step && out_inside',
    s_ready: 'has_room',
    s_data: '{out_first, out_last, word_out}',
    ...sameNames('m_valid', 'm_ready'),
    m_data: '{m_first, m_last, m_data}',
  };
  return `  wire out_inside = ${inside};
  wire out_first = ${holds({ axis: 'column', from: first, to: first }, { axis: 'row', from: first, to: first })};
  wire out_last = ${holds({ axis: 'column', from: right, to: right })};
  assign ends_output = out_last && ${holds({ axis: 'row', from: bottom, to: bottom })};
${instance('skid_buffer', 'output_buffer', { DATA_BITS: output.bits + 2 }, ports)}
  assign idle = !running && may_start && !in_valid && !m_valid;
  assign working = running ? tick : in_valid || !may_start;
`;
}

function pointList({ graph, options }: CoreDesign): string {
  if (options.flags.points === undefined) return '';
  const marked = slice('m_data', 0, pixelBits([shapeOfOutput(graph.outputs[0])]));
  return instance(
    'core_points',
    'points',
    { LIMIT: options.flags.points },
    {
      ...sameNames('clk', 'rst'),
      taken: 'm_valid && m_ready',
      first: 'm_first',
      last: 'm_last',
      is_marked: `|${marked}`,
      ...sameNames('point_valid', 'point_x', 'point_y', 'point_overflow'),
    },
  );
}

function poolPorts(bits: number): Port[] {
  return [
    { direction: 'output', name: 'step_taken', meaning: 'moves the shared line buffers' },
    { direction: 'output', name: 'pool_in', bits },
    { direction: 'input', name: 'pool_out', bits },
  ];
}

export function coreModule(name: string, design: CoreDesign, phase: PhaseDesign): string {
  const { circuit } = phase;
  const bits = streamBits([phase], design.lanes);
  const pooled = design.phases.length > 1 ? rowMemoryOf(circuit) : undefined;
  const memo = design.memo && memoSocket(`${name}_stage`, design.memo, circuit.raster);
  const datapath = new Datapath(circuit, { ...contextOf(design), pooled, memo });
  const body = [datapath.write(), outputSide(circuit, datapath.positions)];
  const hasTable = circuit.values.some(({ kind }) => kind === 'memo');
  const parts = [
    inputSide(bits.input),
    rasterControl(circuit, design.options.flags.height),
    hasTable ? '' : "  assign may_start = 1'b1;\n  assign hold = 1'b0;\n",
    pooled ? '  assign step_taken = step;\n' : '',
    `  // Where each part of the datapath is in the frame\n${datapath.positions.text}`,
    wires({ word_out: bits.output }),
    ...body,
    pointList(design),
  ];
  const ports = [...corePorts(design, bits), ...(pooled ? poolPorts(pooled.bits) : [])];
  return `module ${name} ${portList(ports)}\n\n${parts.filter(Boolean).join('\n')}\nendmodule\n`;
}
