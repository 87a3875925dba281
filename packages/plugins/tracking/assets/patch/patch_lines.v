// The two newest source rows. An entry holds a pixel and its right neighbour, so one read of each
// row gives the four pixels around a sample. Latency 1.
module patch_lines #(
    parameter ADDRESS_BITS = 10
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire [ADDRESS_BITS-1:0] last_column,
    input  wire                    writes,
    input  wire [             7:0] pixel,
    output wire                    ends_row,
    input  wire                    reads,
    input  wire [ADDRESS_BITS-1:0] address,
    output wire [            15:0] upper,        // the left pixel in the low byte
    output wire [            15:0] lower
);

  reg  [            15:0] even_row     [0:2**ADDRESS_BITS-1];
  reg  [            15:0] odd_row      [0:2**ADDRESS_BITS-1];
  reg  [            15:0] even_pair;
  reg  [            15:0] odd_pair;
  reg  [ADDRESS_BITS-1:0] column;
  reg  [             7:0] left;
  reg                     odd_is_older;
  reg                     odd_is_upper;

  // A row's first pixel has no left neighbour, and goes to the last entry, which is never read.
  wire [ADDRESS_BITS-1:0] entry = column - 1'b1;

  assign ends_row = column == last_column;
  assign upper = odd_is_upper ? odd_pair : even_pair;
  assign lower = odd_is_upper ? even_pair : odd_pair;

  always @(posedge clk) begin
    if (writes && odd_is_older) odd_row[entry] <= {pixel, left};
    if (writes && !odd_is_older) even_row[entry] <= {pixel, left};

    if (reads) begin
      even_pair    <= even_row[address];
      odd_pair     <= odd_row[address];
      odd_is_upper <= odd_is_older;
    end

    if (writes) begin
      left   <= pixel;
      column <= ends_row ? 0 : column + 1'b1;
      if (ends_row) odd_is_older <= !odd_is_older;
    end

    if (rst) begin
      column       <= 0;
      odd_is_older <= 1'b0;
    end
  end

endmodule
