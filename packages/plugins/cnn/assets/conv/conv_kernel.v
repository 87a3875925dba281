// One output channel: a row of 8-bit multipliers, an adder tree and an accumulator. An operand of
// 16 bits takes two passes, low byte first. A suffix is the pipeline stage.
module conv_kernel #(
    parameter INPUTS        = 8,
    parameter HARD_PRODUCTS = 8
) (
    input  wire                clk,
    input  wire [8*INPUTS-1:0] inputs_2,
    input  wire [8*INPUTS-1:0] weights_2,
    input  wire                signed_weights_2,  // the low byte of a wide weight has no sign
    input  wire                joins_bytes_5,     // these are the high bytes of wide inputs
    input  wire                raises_6,          // these are the high bytes of wide weights
    input  wire                clears_7,
    input  wire                keeps_largest,
    input  wire [        31:0] partial_sum_7,
    output wire [        31:0] sum_7
);

  localparam TREE_BITS = 17 + $clog2(INPUTS);

  // Node n sums nodes 2n and 2n + 1, and the leaves are the products.
  wire [TREE_BITS-1:0] tree_4[1:2*INPUTS-1]  /* verilator split_var */;

  reg  [TREE_BITS-1:0] total_5;
  reg  [         31:0] joined_6;
  reg  [         31:0] term_7;

  wire [         31:0] extended_5 = {{(32 - TREE_BITS) {total_5[TREE_BITS-1]}}, total_5};

  // Pooling doubles a sample of at most 16 bits, with no sign.
  wire                 replaces_7 = clears_7 || (keeps_largest && term_7[16:0] > partial_sum_7[16:0]);

  assign sum_7 = replaces_7 ? term_7 : keeps_largest ? partial_sum_7 : partial_sum_7 + term_7;

  genvar lane;
  generate
    for (lane = 0; lane < INPUTS; lane = lane + 1) begin : multipliers
      reg  [ 7:0] value_3;
      reg  [ 8:0] weight_3;
      wire [16:0] product_4;

      always @(posedge clk) begin
        value_3  <= inputs_2[8*lane+:8];
        weight_3 <= {signed_weights_2 && weights_2[8*lane+7], weights_2[8*lane+:8]};
      end

      conv_product #(
          .IS_HARD(lane < HARD_PRODUCTS)
      ) multiplier (
          .clk    (clk),
          .value  (value_3),
          .weight (weight_3),
          .product(product_4)
      );

      assign tree_4[INPUTS+lane] = {{(TREE_BITS - 17) {product_4[16]}}, product_4};
      if (lane > 0) begin : adder
        assign tree_4[lane] = tree_4[2*lane] + tree_4[2*lane+1];
      end
    end
  endgenerate

  always @(posedge clk) begin
    total_5  <= tree_4[1];
    joined_6 <= joins_bytes_5 ? joined_6 + (extended_5 << 8) : extended_5;
    term_7   <= raises_6 ? joined_6 << 8 : joined_6;
  end

endmodule
