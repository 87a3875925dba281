// Takes each instruction down the rows of a tile, with one access to the layers in each clock.
//
// A row of an operation is: read the first operand two rows ahead; read the target, if flags are
// wanted; read the accumulator, if it is used; read the second operand; match, for a clock or for
// one to each row of each template; write the target; write the accumulator, if it is used. Since
// the window runs ahead of the writes, an instruction may write a layer that it reads.
module paprica_sequencer #(
    parameter ROW_BITS     = 8,
    parameter PROGRAM_BITS = 9
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire                    start,
    input  wire [PROGRAM_BITS-1:0] last_instruction,
    input  wire [    ROW_BITS-1:0] last_row,
    input  wire [    ROW_BITS-1:0] first_kept_row,
    input  wire [    ROW_BITS-1:0] last_kept_row,
    output wire                    idle,
    // The program
    output reg  [PROGRAM_BITS-1:0] address,
    output wire                    decoding,
    input  wire [             1:0] action,
    input  wire [             5:0] target,
    input  wire [             5:0] first,
    input  wire [             5:0] second,
    input  wire                    uses_accumulator,
    input  wire                    sets_flags,
    input  wire                    ends_union,
    // The layers
    output reg  [             5:0] layer,
    output wire [    ROW_BITS-1:0] layer_row,
    output wire                    writes_target,
    output wire                    writes_accumulator,
    // The array
    output wire                    clear_window,
    output reg                     take_first,
    output reg                     first_in_tile,
    output reg                     take_earlier,
    output reg                     take_accumulator,
    output reg                     take_second,
    output wire                    matching,
    output wire                    next_template,
    output wire                    survey,
    // The streams
    input  wire                    s_valid,
    output wire                    s_ready,
    output wire                    m_valid,
    input  wire                    m_ready,
    output wire                    reporting
);

  `include "paprica_registers.vh"

  localparam [3:0] IDLE = 0;
  localparam [3:0] FETCH = 1;
  localparam [3:0] DECODE = 2;
  localparam [3:0] BEGIN = 3;
  localparam [3:0] READ_FIRST = 4;
  localparam [3:0] READ_EARLIER = 5;
  localparam [3:0] READ_ACCUMULATOR = 6;
  localparam [3:0] READ_SECOND = 7;
  localparam [3:0] MATCH = 8;
  localparam [3:0] WRITE_TARGET = 9;
  localparam [3:0] WRITE_ACCUMULATOR = 10;
  localparam [3:0] LOAD = 11;
  localparam [3:0] SEND = 12;
  localparam [3:0] REPORT = 13;

  reg  [         3:0] state;
  reg  [         3:0] next;
  reg  [ROW_BITS-1:0] row;
  reg  [  ROW_BITS:0] row_ahead;
  reg                 ahead_in_tile;
  reg                 row_is_kept;

  wire                stores = action == ACTION_STORE;
  wire                primed = |row_ahead[ROW_BITS:1];
  wire                last_of_rows = row == (stores ? last_kept_row : last_row);
  wire                ends_row =
      state == WRITE_TARGET && !uses_accumulator || state == WRITE_ACCUMULATOR ||
      state == LOAD && s_valid || state == SEND && m_ready;

  wire [         3:0] row_start = action == ACTION_LOAD ? LOAD : stores ? READ_SECOND : READ_FIRST;
  wire [         3:0] after_earlier = uses_accumulator ? READ_ACCUMULATOR : READ_SECOND;

  always @* begin
    case (state)
      IDLE:             next = start ? FETCH : IDLE;
      FETCH:            next = DECODE;
      DECODE:           next = BEGIN;
      BEGIN:            next = row_start;
      READ_FIRST:       next = !primed ? READ_FIRST : sets_flags ? READ_EARLIER : after_earlier;
      READ_EARLIER:     next = after_earlier;
      READ_ACCUMULATOR: next = READ_SECOND;
      READ_SECOND:      next = stores ? SEND : MATCH;
      MATCH:            next = action == ACTION_MATCH && !ends_union ? MATCH : WRITE_TARGET;
      WRITE_TARGET:     next = WRITE_ACCUMULATOR;
      REPORT:           next = m_ready ? IDLE : REPORT;
      default:          next = state;
    endcase

    if (ends_row) next = !last_of_rows ? row_start : address == last_instruction ? REPORT : FETCH;
  end

  always @* begin
    case (state)
      READ_FIRST:                          layer = first;
      READ_SECOND, SEND:                   layer = second;
      READ_ACCUMULATOR, WRITE_ACCUMULATOR: layer = 0;
      default:                             layer = target;
    endcase
  end

  always @(posedge clk) begin
    state            <= rst ? IDLE : next;
    take_first       <= state == READ_FIRST;
    first_in_tile    <= ahead_in_tile;
    take_earlier     <= state == READ_EARLIER;
    take_accumulator <= state == READ_ACCUMULATOR;
    take_second      <= state == READ_SECOND;
    row_is_kept      <= row >= first_kept_row && row <= last_kept_row;

    if (idle) address <= 0;
    else if (ends_row && last_of_rows) address <= address + 1'b1;

    if (state == BEGIN) row <= stores ? first_kept_row : 0;
    else if (ends_row) row <= row + 1'b1;

    if (state == BEGIN) begin
      row_ahead     <= 0;
      ahead_in_tile <= 1'b1;
    end else if (state == READ_FIRST) begin
      row_ahead <= row_ahead + 1'b1;
      if (row_ahead[ROW_BITS-1:0] == last_row) ahead_in_tile <= 1'b0;
    end
  end

  assign idle = state == IDLE;
  assign decoding = state == DECODE;
  assign layer_row = state == READ_FIRST ? row_ahead[ROW_BITS-1:0] : row;
  assign writes_target = state == WRITE_TARGET || state == LOAD;
  assign writes_accumulator = state == WRITE_ACCUMULATOR;
  assign clear_window = state == BEGIN;
  assign matching = state == MATCH;
  assign next_template = state == READ_SECOND || state == MATCH;
  assign survey = state == WRITE_TARGET && sets_flags && row_is_kept;
  assign s_ready = state == LOAD;
  assign m_valid = state == SEND || state == REPORT;
  assign reporting = state == REPORT;

endmodule
