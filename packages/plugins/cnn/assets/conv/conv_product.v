// An unsigned byte of input times a byte of weight, which has a ninth bit for its sign. Latency 1.
module conv_product #(
    parameter IS_HARD = 1  // else it is made of adders, for a chip whose DSP blocks are all taken
) (
    input  wire               clk,
    input  wire        [ 7:0] value,
    input  wire signed [ 8:0] weight,
    output reg  signed [16:0] product
);

  generate
    if (IS_HARD) begin : in_block
      always @(posedge clk) product <= $signed({1'b0, value}) * weight;
    end else begin : in_logic
      wire [10:0] once = {{2{weight[8]}}, weight};
      wire [10:0] pairs[0:3];

      genvar pair;
      for (pair = 0; pair < 4; pair = pair + 1) begin : digits
        assign pairs[pair] = (value[2*pair] ? once : 11'd0) + (value[2*pair+1] ? once << 1 : 11'd0);
      end

      wire [10:0] low = {{2{pairs[0][10]}}, pairs[0][10:2]} + pairs[1];
      wire [10:0] high = {{2{pairs[2][10]}}, pairs[2][10:2]} + pairs[3];
      wire [12:0] upper = {{4{low[10]}}, low[10:2]} + {high, pairs[2][1:0]};

      always @(posedge clk) product <= {upper, low[1:0], pairs[0][1:0]};
    end
  endgenerate

endmodule
