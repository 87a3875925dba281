// first (256 - weight) + second weight, exactly, with one multiplier. Latency 1.
module patch_blend #(
    parameter BITS = 8
) (
    input  wire            clk,
    input  wire            advance,
    input  wire [BITS-1:0] first,
    input  wire [BITS-1:0] second,
    input  wire [     7:0] weight,
    output reg  [BITS+7:0] blend
);

  wire signed [  BITS:0] gap = {1'b0, second} - {1'b0, first};
  // The blend lies between its ends, so the rise may wrap.
  wire signed [BITS+7:0] rise = gap * $signed({1'b0, weight});

  always @(posedge clk) if (advance) blend <= {first, 8'd0} + rise;

endmodule
