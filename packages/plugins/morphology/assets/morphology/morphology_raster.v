// Walks a raster, and says when it is within a rectangle.
module morphology_raster (
    input  wire        clk,
    input  wire        restart,
    input  wire        step,
    input  wire [15:0] last_column,
    input  wire [63:0] rectangle,    // from the low bits: left, right, top, bottom; the far ends excluded
    output wire        is_inside,
    output wire        is_below
);

  reg  [15:0] column, row;
  reg         was_across, was_down;

  // Each edge is met in turn, so a test for equality will do.
  wire        is_across = (was_across || column == rectangle[15:0]) && column != rectangle[31:16];
  wire        is_down = (was_down || row == rectangle[47:32]) && !is_below;
  wire        ends_row = column == last_column;

  assign is_below  = row == rectangle[63:48];
  assign is_inside = is_across && is_down;

  always @(posedge clk) begin
    if (step) begin
      column     <= ends_row ? 16'd0 : column + 1'b1;
      was_across <= is_across && !ends_row;
      was_down   <= is_down;
      if (ends_row) row <= row + 1'b1;
    end
    if (restart) {column, row, was_across, was_down} <= 0;
  end

endmodule
