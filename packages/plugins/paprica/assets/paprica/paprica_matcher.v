// Matches a 5x5 template along a row, taking one of the template's own rows in each clock.
// `matched` is right in the clock of its last row.
module paprica_matcher #(
    parameter COLUMNS = 32
) (
    input  wire                 clk,
    input  wire                 matching,
    input  wire [5*COLUMNS-1:0] window,        // the top row is lowest
    input  wire [         14:0] template_row,
    output wire [  COLUMNS-1:0] matched
);

  `include "paprica_registers.vh"

  wire [4:0] must_be_set = template_row[FIELD_MUST_BE_SET_LOW+:FIELD_MUST_BE_SET_BITS];
  wire [4:0] must_be_clear = template_row[FIELD_MUST_BE_CLEAR_LOW+:FIELD_MUST_BE_CLEAR_BITS];
  wire       ends_template = template_row[FIELD_ENDS_TEMPLATE_LOW];

  reg [COLUMNS-1:0] row;

  always @* begin
    case (template_row[FIELD_WINDOW_ROW_LOW+:FIELD_WINDOW_ROW_BITS])
      3'd0:    row = window[0+:COLUMNS];
      3'd1:    row = window[COLUMNS+:COLUMNS];
      3'd2:    row = window[2*COLUMNS+:COLUMNS];
      3'd3:    row = window[3*COLUMNS+:COLUMNS];
      default: row = window[4*COLUMNS+:COLUMNS];
    endcase
  end

  wire    [COLUMNS+3:0] padded = {2'b00, row, 2'b00};
  reg     [COLUMNS-1:0] missed_above;
  reg     [COLUMNS-1:0] missed;
  integer               tap;

  always @* begin
    missed = missed_above;
    for (tap = 0; tap < 5; tap = tap + 1) begin
      if (must_be_set[tap]) missed = missed | ~padded[tap+:COLUMNS];
      if (must_be_clear[tap]) missed = missed | padded[tap+:COLUMNS];
    end
  end

  always @(posedge clk) missed_above <= matching && !ends_template ? missed : 0;

  assign matched = !ends_template ? 0 : template_row[FIELD_COMPLEMENTED_LOW] ? missed : ~missed;

endmodule
