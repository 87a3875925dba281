// The row of processors, one to a column. Each holds its column of a 5x5 window and three operands.
// A `take` input says which of them the row now leaving the RAM is.
module paprica_array #(
    parameter COLUMNS = 32
) (
    input  wire               clk,
    input  wire [COLUMNS-1:0] read_cells,
    input  wire [COLUMNS-1:0] in_tile,
    input  wire               clear_window,
    input  wire               take_first,
    input  wire               first_in_tile,
    input  wire               take_second,
    input  wire               take_accumulator,
    input  wire               take_earlier,
    input  wire               matching,
    input  wire               uses_templates,
    input  wire [        3:0] graphic,
    input  wire [       14:0] template_row,
    input  wire [        2:0] operator,
    input  wire               accumulates,
    input  wire               targets_accumulator,
    output wire [COLUMNS-1:0] value,
    output wire [COLUMNS-1:0] next_accumulator,
    output reg  [COLUMNS-1:0] earlier               // the target, before it is written
);

  reg  [5*COLUMNS-1:0] window;
  reg  [  COLUMNS-1:0] g;
  reg  [  COLUMNS-1:0] b;
  reg  [  COLUMNS-1:0] accumulator;

  wire [  COLUMNS-1:0] entering = first_in_tile ? read_cells & in_tile : 0;
  wire [  COLUMNS-1:0] built_in;
  wire [  COLUMNS-1:0] matched;

  always @(posedge clk) begin
    if (clear_window) window <= 0;
    else if (take_first) window <= {entering, window[5*COLUMNS-1:COLUMNS]};

    if (take_first) g <= 0;
    else if (matching) g <= uses_templates ? g | matched : built_in;

    if (take_second) b <= read_cells;
    if (take_accumulator) accumulator <= read_cells;
    if (take_earlier) earlier <= read_cells;
  end

  paprica_graphics #(
      .COLUMNS(COLUMNS)
  ) graphics (
      .graphic(graphic),
      .north  (window[COLUMNS+:COLUMNS]),
      .centre (window[2*COLUMNS+:COLUMNS]),
      .south  (window[3*COLUMNS+:COLUMNS]),
      .result (built_in)
  );

  paprica_matcher #(
      .COLUMNS(COLUMNS)
  ) matcher (
      .clk         (clk),
      .matching    (matching),
      .window      (window),
      .template_row(template_row),
      .matched     (matched)
  );

  paprica_logic #(
      .COLUMNS(COLUMNS)
  ) logic_unit (
      .operator           (operator),
      .accumulates        (accumulates),
      .targets_accumulator(targets_accumulator),
      .g                  (g),
      .b                  (b),
      .accumulator        (accumulator),
      .value              (value),
      .next_accumulator   (next_accumulator)
  );

endmodule
