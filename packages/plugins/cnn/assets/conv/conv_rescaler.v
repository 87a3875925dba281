// One channel's bias, activation and rescaling: zero_point + (sum + bias) M / 2^n, rounded and
// clamped to 8 or 16 bits with no sign. Negative sums have an M and n of their own, which gives
// ReLU and leaky ReLU. A suffix is the pipeline stage.
module conv_rescaler (
    input  wire        clk,
    input  wire        loads,
    input  wire [ 7:0] channel_byte,
    input  wire        advance,
    input  wire [ 1:0] last_byte,     // 3 sends the sum whole, and needs M / 2^n to be a half
    input  wire [15:0] zero_point,
    input  wire [31:0] sum_1,
    input  wire [ 1:0] part_2,
    input  wire        is_odd_7,
    output reg  [ 7:0] result_8
);

  // From the low end: the bias; then M and n - 15 for positive sums, and for negative ones.
  reg         [79:0] channel;

  reg         [31:0] biased_2;
  reg         [31:0] operand_3;
  reg         [14:0] multiplier_3;
  reg         [ 3:0] shift_3;
  reg         [ 3:0] shift_4;
  reg         [ 3:0] shift_5;
  reg signed  [30:0] upper_4;
  reg signed  [32:0] product_5;
  reg signed  [32:0] halves_6;

  /* verilator lint_off UNUSEDSIGNAL */
  wire        [23:0] factor_2 = biased_2[31] ? channel[79:56] : channel[55:32];
  reg         [31:0] lower_4;
  reg         [33:0] rounded_7;  // its lowest bit is the half
  /* verilator lint_on UNUSEDSIGNAL */

  wire               is_over_7 = rounded_7[32:17] != 0 || (last_byte != 1 && rounded_7[16:9] != 0);
  wire        [ 7:0] chosen_7 = last_byte == 1 && is_odd_7 ? rounded_7[16:9] : rounded_7[8:1];

  always @(posedge clk) begin
    if (loads) channel <= {channel_byte, channel[79:8]};

    if (advance) begin
      biased_2     <= sum_1 + channel[31:0];

      operand_3    <= last_byte == 3 ? {23'd0, biased_2[8*part_2+:8], 1'b0} : biased_2;
      multiplier_3 <= factor_2[14:0];
      shift_3      <= factor_2[19:16];

      upper_4      <= $signed(operand_3[31:16]) * $signed({1'b0, multiplier_3});
      lower_4      <= operand_3[15:0] * {1'b0, multiplier_3};
      shift_4      <= shift_3;

      product_5    <= {upper_4, 2'd0} + {16'd0, lower_4[30:14]};
      shift_5      <= shift_4;

      halves_6     <= product_5 >>> shift_5;
      rounded_7    <= {halves_6[32], halves_6} + {17'd0, zero_point, 1'b1};
      result_8     <= rounded_7[33] ? 8'd0 : is_over_7 ? 8'd255 : chosen_7;
    end
  end

endmodule
