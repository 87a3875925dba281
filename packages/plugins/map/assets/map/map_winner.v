// Turns the winning score back into a pixel, with no clock. If no cell took part, a maximum is minus
// infinity, and a minimum saturates at 255.
module map_winner (
    input  wire        maximum,
    input  wire [10:0] score,
    output wire [ 8:0] pixel
);

  localparam [8:0] MINUS_INFINITY = 9'h100;
  localparam [9:0] SIGN = 10'h200;

  wire       undefined = score[10] || (maximum && score[9:0] == 10'd0);
  wire [8:0] saturated;

  map_saturator saturator (
      .sum  ((maximum ? score[9:0] : ~score[9:0]) ^ SIGN),
      .pixel(saturated)
  );

  assign pixel = undefined ? MINUS_INFINITY : saturated;

endmodule
