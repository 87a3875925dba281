// Brings a sum back into -255..255. Underflow never gives minus infinity.
module map_saturator (
    input  wire signed [9:0] sum,
    output wire        [8:0] pixel
);

  wire too_high = !sum[9] && sum[8];
  wire too_low = sum[9] && (!sum[8] || sum[7:0] == 8'd0);

  assign pixel = too_high ? 9'd255 : too_low ? -9'd255 : sum[8:0];

endmodule
