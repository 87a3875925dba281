// A linear array of PAPRICA processors (Broggi et al.), which runs one update block on a tile.
// Its program also loads and stores the layers. Each word of either stream is one row of one layer,
// and the last word out holds the flags.
module paprica_engine #(
    parameter COLUMNS       = 32,
    parameter ROW_BITS      = 8,   // of a tile's height
    parameter PROGRAM_BITS  = 9,
    parameter TEMPLATE_BITS = 10   // of the number of templates' rows
) (
    input  wire               clk,
    input  wire               rst,
    input  wire               control_valid,
    output wire               control_ready,
    input  wire [       15:0] control_index,
    input  wire [       15:0] control_value,
    input  wire [       15:0] status_index,
    output wire [       15:0] status_value,
    input  wire               s_valid,
    output wire               s_ready,
    input  wire [COLUMNS-1:0] s_data,
    output wire               m_valid,
    input  wire               m_ready,
    output wire [COLUMNS-1:0] m_data,
    output wire               busy
);

  `include "paprica_registers.vh"

  localparam COLUMN_BITS = $clog2(COLUMNS);
  localparam [COLUMNS-1:0] EVERY_COLUMN = {COLUMNS{1'b1}};

  wire idle;
  wire control_write = control_valid && idle;

  assign control_ready = idle;
  assign status_value = {15'd0, status_index == REGISTER_RUN && !idle};
  assign busy = !idle && (s_valid || !s_ready) && (m_ready || !m_valid);

  reg [ COLUMN_BITS-1:0] last_column;
  reg [    ROW_BITS-1:0] last_row;
  reg [ COLUMN_BITS-1:0] first_kept_column;
  reg [ COLUMN_BITS-1:0] last_kept_column;
  reg [    ROW_BITS-1:0] first_kept_row;
  reg [    ROW_BITS-1:0] last_kept_row;
  reg [PROGRAM_BITS-1:0] last_instruction;
  reg [     COLUMNS-1:0] in_tile;
  reg [     COLUMNS-1:0] kept;

  always @(posedge clk) begin
    if (control_write) begin
      case (control_index)
        REGISTER_LAST_COLUMN:       last_column <= control_value[COLUMN_BITS-1:0];
        REGISTER_LAST_ROW:          last_row <= control_value[ROW_BITS-1:0];
        REGISTER_FIRST_KEPT_COLUMN: first_kept_column <= control_value[COLUMN_BITS-1:0];
        REGISTER_LAST_KEPT_COLUMN:  last_kept_column <= control_value[COLUMN_BITS-1:0];
        REGISTER_FIRST_KEPT_ROW:    first_kept_row <= control_value[ROW_BITS-1:0];
        REGISTER_LAST_KEPT_ROW:     last_kept_row <= control_value[ROW_BITS-1:0];
        REGISTER_LAST_INSTRUCTION:  last_instruction <= control_value[PROGRAM_BITS-1:0];
        default:                    ;
      endcase
    end

    in_tile <= EVERY_COLUMN >> ~last_column;
    kept    <= EVERY_COLUMN >> ~last_kept_column & EVERY_COLUMN << first_kept_column;
  end

  wire [ PROGRAM_BITS-1:0] address;
  wire                     decoding;
  wire [             47:0] fetched;
  reg  [             15:0] operands;
  reg  [             15:0] operation;
  reg  [TEMPLATE_BITS-1:0] first_template;

  paprica_table #(
      .ADDRESS_BITS(PROGRAM_BITS),
      .PARTS       (3)
  ) instructions (
      .clk          (clk),
      .write        (control_write && control_index[15:14] == REGISTER_PROGRAM[15:14]),
      .write_address(control_index[PROGRAM_BITS+1:0]),
      .write_value  (control_value),
      .read_address (address),
      .entry        (fetched)
  );

  wire                     next_template;
  reg  [TEMPLATE_BITS-1:0] template_address;
  wire [             15:0] template_row;

  paprica_table #(
      .ADDRESS_BITS(TEMPLATE_BITS),
      .PARTS       (1)
  ) templates (
      .clk          (clk),
      .write        (control_write && control_index[15:14] == REGISTER_TEMPLATES[15:14]),
      .write_address(control_index[TEMPLATE_BITS+1:0]),
      .write_value  (control_value),
      .read_address (template_address),
      .entry        (template_row)
  );

  always @(posedge clk) begin
    if (decoding) {first_template, operation, operands} <= fetched[32+TEMPLATE_BITS-1:0];
    template_address <= next_template ? template_address + 1'b1 : first_template;
  end

  wire [5:0] target = operands[FIELD_TARGET_LOW+:FIELD_TARGET_BITS];
  wire [1:0] action = operation[FIELD_ACTION_LOW+:FIELD_ACTION_BITS];
  wire [2:0] operator = operation[FIELD_LOGIC_LOW+:FIELD_LOGIC_BITS];
  wire accumulates = operation[FIELD_ACCUMULATES_LOW];
  wire unused = &{fetched[47:32+TEMPLATE_BITS], operation[15:13]};

  wire [         5:0] layer;
  wire [ROW_BITS-1:0] layer_row;
  wire                writes_target;
  wire                writes_accumulator;
  wire                clear_window;
  wire                take_first;
  wire                first_in_tile;
  wire                take_earlier;
  wire                take_accumulator;
  wire                take_second;
  wire                matching;
  wire                survey;
  wire                reporting;

  paprica_sequencer #(
      .ROW_BITS    (ROW_BITS),
      .PROGRAM_BITS(PROGRAM_BITS)
  ) sequencer (
      .clk               (clk),
      .rst               (rst),
      .start             (control_write && control_index == REGISTER_RUN),
      .last_instruction  (last_instruction),
      .last_row          (last_row),
      .first_kept_row    (first_kept_row),
      .last_kept_row     (last_kept_row),
      .idle              (idle),
      .address           (address),
      .decoding          (decoding),
      .action            (action),
      .target            (target),
      .first             (operands[FIELD_FIRST_LOW+:FIELD_FIRST_BITS]),
      .second            (operation[FIELD_SECOND_LOW+:FIELD_SECOND_BITS]),
      .uses_accumulator  (accumulates || operator == LOGIC_ADD),
      .sets_flags        (operation[FIELD_SETS_FLAGS_LOW]),
      .ends_union        (template_row[FIELD_ENDS_UNION_LOW]),
      .layer             (layer),
      .layer_row         (layer_row),
      .writes_target     (writes_target),
      .writes_accumulator(writes_accumulator),
      .clear_window      (clear_window),
      .take_first        (take_first),
      .first_in_tile     (first_in_tile),
      .take_earlier      (take_earlier),
      .take_accumulator  (take_accumulator),
      .take_second       (take_second),
      .matching          (matching),
      .next_template     (next_template),
      .survey            (survey),
      .s_valid           (s_valid),
      .s_ready           (s_ready),
      .m_valid           (m_valid),
      .m_ready           (m_ready),
      .reporting         (reporting)
  );

  wire [COLUMNS-1:0] read_cells;
  wire [COLUMNS-1:0] value;
  wire [COLUMNS-1:0] next_accumulator;
  wire [COLUMNS-1:0] earlier;
  wire [        2:0] flags;

  paprica_layers #(
      .COLUMNS (COLUMNS),
      .ROW_BITS(ROW_BITS)
  ) layers (
      .clk        (clk),
      .layer      (layer),
      .row        (layer_row),
      .write      (writes_target || writes_accumulator),
      .write_cells(s_ready ? s_data : writes_accumulator ? next_accumulator : value),
      .read_cells (read_cells)
  );

  paprica_array #(
      .COLUMNS(COLUMNS)
  ) array (
      .clk                (clk),
      .read_cells         (read_cells),
      .in_tile            (in_tile),
      .clear_window       (clear_window),
      .take_first         (take_first),
      .first_in_tile      (first_in_tile),
      .take_second        (take_second),
      .take_accumulator   (take_accumulator),
      .take_earlier       (take_earlier),
      .matching           (matching),
      .uses_templates     (action == ACTION_MATCH),
      .graphic            (operands[FIELD_GRAPHIC_LOW+:FIELD_GRAPHIC_BITS]),
      .template_row       (template_row[14:0]),
      .operator           (operator),
      .accumulates        (accumulates),
      .targets_accumulator(target == 0),
      .value              (value),
      .next_accumulator   (next_accumulator),
      .earlier            (earlier)
  );

  paprica_flags #(
      .COLUMNS(COLUMNS)
  ) flag_unit (
      .clk    (clk),
      .restart(idle),
      .survey (survey),
      .kept   (kept),
      .value  (value),
      .earlier(earlier),
      .flags  (flags)
  );

  assign m_data = reporting ? {{COLUMNS - 3{1'b0}}, flags} : read_cells;

endmodule
