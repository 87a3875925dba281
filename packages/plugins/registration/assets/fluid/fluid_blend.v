// Interpolates each pair of levels along one axis. A pair is an even voxel, then an odd one, and
// either may be the nearer to the origin. Latency 2.
module fluid_blend #(
    parameter PAIRS = 4
) (
    input  wire                  clk,
    input  wire                  odd_is_low,
    input  wire [           9:0] fraction,
    input  wire [2*PAIRS*18-1:0] levels,
    output reg  [  PAIRS*18-1:0] blends
);

  reg signed [10:0] weight;

  always @(posedge clk) weight <= {1'b0, fraction};

  genvar i;
  generate
    for (i = 0; i < PAIRS; i = i + 1) begin : pair
      reg         [17:0] start;
      reg signed  [18:0] rise;

      wire        [17:0] even = levels[36*i+:18];
      wire        [17:0] odd = levels[36*i+18+:18];
      wire        [17:0] low = odd_is_low ? odd : even;
      wire        [17:0] high = odd_is_low ? even : odd;
      /* verilator lint_off UNUSEDSIGNAL */
      wire signed [27:0] product = rise * weight;
      /* verilator lint_on UNUSEDSIGNAL */

      always @(posedge clk) begin
        start            <= low;
        rise             <= {1'b0, high} - {1'b0, low};
        blends[18*i+:18] <= start + product[27:10] + {17'd0, product[9]};
      end
    end
  endgenerate

endmodule
