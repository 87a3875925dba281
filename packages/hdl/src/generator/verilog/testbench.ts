// A testbench for any Verilog simulator. It sends one frame twice, first with no pause and then with
// gaps and back-pressure, and compares each word with the reference's.

import { chunksOf, type Image, type ImageShape, times } from '@stripline/core/sdk';
import { instance, sameNames, type SourceFiles } from '../../overlay/verilog-text.ts';
import { pixelBits } from '../circuit/lower.ts';
import { clocksPerFrame, type CoreDesign } from '../design.ts';
import { packFrame, wordsInRow } from '../frames.ts';
import { settingPorts, streamBits, topPorts } from './ports.ts';
import { topOf } from './sources.ts';
import { join, literal, range } from './text.ts';
import type { Vectors } from './vectors.ts';

/** Far more than gaps and stalls can add. */
const PATIENCE = 40;

function hexFile(images: readonly Image[], lanes: number): string {
  const wordBytes = (lanes * pixelBits(images)) / 8;
  const words = chunksOf([...packFrame(images, { lanes, wordBytes })], wordBytes);
  return words.map((bytes) => `${Buffer.from(bytes).reverse().toString('hex')}\n`).join('');
}

/** `frame0` holds the input, and `frame1` what phase 0 made. A phase may read any before it. */
function inputWords({ phases, inputs }: Vectors, lanes: number): string[] {
  const frames: (readonly ImageShape[])[] = [inputs, ...phases.map(({ outputs }) => outputs)];
  const slots = frames.flatMap((shapes, frame) =>
    shapes.map((shape, at) => (lane: number): string => {
      const low = lane * pixelBits(shapes) + pixelBits(shapes.slice(0, at));
      return `frame${frame}[at][${low}+:${pixelBits([shape])}]`;
    }),
  );
  return phases.map(({ inputSlots }) =>
    join(times(lanes, (lane) => inputSlots.map((slot) => slots[slot](lane))).flat()),
  );
}

function declarations(design: CoreDesign, rows: number): string {
  const values = new Map([
    ['rows', rows],
    ...design.settings.map(({ port, value }) => [port, value] as const),
  ]);
  const steady = new Set(settingPorts(design).map(({ name }) => name));
  const lines = topPorts(design).map(({ direction, name, bits }) => {
    const width = bits ? `${range(bits)} ` : '';
    if (direction === 'output') return `  wire ${width}${name};\n`;
    const value = steady.has(name)
      ? literal(values.get(name) ?? 0, bits ?? 1)
      : Number(name === 'rst');
    return `  reg ${width}${name} = ${value};\n`;
  });
  return lines.join('');
}

function constants(design: CoreDesign, { inputs: [input], expected }: Vectors): string {
  const { lanes, memo } = design;
  const [output] = expected;
  const values = {
    IN_ROW: wordsInRow(input.width, lanes),
    IN_WORDS: wordsInRow(input.width, lanes) * input.height,
    OUT_ROW: wordsInRow(output.width, lanes),
    OUT_WORDS: wordsInRow(output.width, lanes) * output.height,
    OUT_BITS: lanes * pixelBits(expected),
    LAST_BITS: (output.width % lanes || lanes) * pixelBits(expected),
    PHASES: design.phases.length,
    DEADLINE: Math.min(
      2 ** 31 - 1,
      PATIENCE * clocksPerFrame(design, input.height + 8) + 2 ** (memo?.symbol.address.length ?? 0),
    ),
  };
  return Object.entries(values)
    .map(([name, value]) => `  localparam ${name} = ${value};\n`)
    .join('');
}

function testbenchModule(design: CoreDesign, vectors: Vectors): string {
  const { lanes, phases } = design;
  const top = topOf(design);
  const frames = [vectors.inputs, ...vectors.phases.map(({ outputs }) => outputs)];
  const stores = frames.map(
    (shapes, at) =>
      `  reg ${range(lanes * pixelBits(shapes))} frame${at}[0:${at ? 'OUT' : 'IN'}_WORDS-1];\n`,
  );
  const words = inputWords(vectors, lanes).map(
    (word, at) => `      ${at}: input_word = ${word};\n`,
  );
  const keeps = phases.map(
    (_, at) => `      if (turn == ${at}) frame${at + 1}[received] <= m_data;\n`,
  );
  return `// Generated: a self-checking testbench. It prints PASS or FAIL. From this folder:
//   iverilog -g2005 -s ${top}_testbench -o testbench *.v && vvp testbench
/* verilator lint_off WIDTH */
module ${top}_testbench;

${constants(design, vectors)}
${declarations(design, vectors.inputs[0].height)}
${instance(top, 'core', {}, sameNames(...topPorts(design).map(({ name }) => name)))}
${stores.join('')}  reg [OUT_BITS-1:0] expected[0:OUT_WORDS-1];

  initial begin
    $readmemh("testbench_input.hex", frame0);
    $readmemh("testbench_expected.hex", expected);
  end

  integer frames = 0, sent = 0, received = 0, errors = 0, clocks = 0;

  wire [31:0] turn = frames % PHASES;
  wire is_rough = frames >= PHASES;
  wire ends_row = (received + 1) % OUT_ROW == 0;
  // A row's last word may have lanes beyond the image.
  wire [OUT_BITS-1:0] mask = {OUT_BITS{1'b1}} >> (ends_row ? OUT_BITS - LAST_BITS : 0);
  wire differs = turn == PHASES - 1 && (m_data & mask) !== (expected[received] & mask);

  function ${range(streamBits(phases, lanes).input)} input_word(input integer at);
    case (turn)
${words.join('')}    endcase
  endfunction

  always #5 clk = !clk;

  always @(posedge clk) begin
    rst <= 1'b0;
    if (s_ready) s_valid <= 1'b0;
    if (!rst && (!s_valid || s_ready) && sent < IN_WORDS && (!is_rough || $random % 3 != 0)) begin
      s_valid <= 1'b1;
      s_first <= sent == 0;
      s_last  <= (sent + 1) % IN_ROW == 0;
      s_data  <= input_word(sent);
      sent    <= sent + 1;
    end

    m_ready <= !is_rough || $random % 3 != 0;
    if (!rst && m_valid && m_ready) begin
${keeps.join('')}      received <= received + 1;
      if (differs || received >= OUT_WORDS || m_first !== (received == 0) || m_last !== ends_row) begin
        if (errors == 0) $display("Word %0d is %h, and should be %h.", received, m_data, expected[received]);
        errors <= errors + 1;
      end
    end

    if (sent == IN_WORDS && received >= OUT_WORDS && !s_valid && idle) begin
      frames   <= frames + 1;
      sent     <= 0;
      received <= 0;
${phases.length > 1 ? '      phase    <= (frames + 1) % PHASES;\n' : ''}    end

    clocks <= clocks + 1;
    if (frames == 2 * PHASES || clocks == DEADLINE) begin
      if (clocks == DEADLINE) $display("FAIL: the core stopped after %0d words", received);
      else if (errors != 0 || misframed) $display("FAIL: %0d words are wrong", errors);
      else $display("PASS");
      $finish;
    end
  end

endmodule
`;
}

export function testbenchFiles(design: CoreDesign, vectors: Vectors): SourceFiles {
  return {
    [`${topOf(design)}_testbench.v`]: testbenchModule(design, vectors),
    'testbench_input.hex': hexFile(vectors.inputs, design.lanes),
    'testbench_expected.hex': hexFile(vectors.expected, design.lanes),
  };
}
