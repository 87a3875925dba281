// The low bits of a wide signed product. `b` goes in pieces that each fit one row of multipliers,
// and their sum has a clock of its own. Latency 2.
module fluid_product #(
    parameter A_BITS       = 32,
    parameter B_BITS       = 26,
    parameter PRODUCT_BITS = 43
) (
    input  wire                           clk,
    input  wire signed [      A_BITS-1:0] a,
    input  wire signed [      B_BITS-1:0] b,
    output reg         [PRODUCT_BITS-1:0] product
);

  localparam PIECE_BITS = 17;
  localparam PIECES = (B_BITS + PIECE_BITS - 2) / PIECE_BITS;

  wire    [PIECES*PRODUCT_BITS-1:0] terms;
  reg     [       PRODUCT_BITS-1:0] sum;
  integer                           term;

  always @* begin
    sum = 0;
    for (term = 0; term < PIECES; term = term + 1) begin
      sum = sum + (terms[PRODUCT_BITS*term+:PRODUCT_BITS] << PIECE_BITS * term);
    end
  end

  always @(posedge clk) product <= sum;

  genvar i;
  generate
    for (i = 0; i < PIECES; i = i + 1) begin : piece
      reg signed [PRODUCT_BITS-1:0] partial;

      assign terms[PRODUCT_BITS*i+:PRODUCT_BITS] = partial;

      if (i == PIECES - 1) begin : with_sign
        always @(posedge clk) partial <= a * $signed(b[B_BITS-1:PIECE_BITS*i]);
      end else begin : without_sign
        always @(posedge clk) partial <= a * $signed({1'b0, b[PIECE_BITS*i+:PIECE_BITS]});
      end
    end
  endgenerate

endmodule
