// One cell of the array, with no clock. It gives a score, and the array keeps the highest.
//
// A score's low ten bits are the sum plus 512, and inverted for a minimum, whose weights the host
// has negated. A cell that takes no part scores 0. The top bit beats every sum: it marks an
// undefined pixel under a minimum. Nothing saturates until the winner is known.
module map_adder (
    input  wire        maximum,
    input  wire        ignores_border,
    input  wire        outside,
    input  wire [ 8:0] pixel,
    input  wire [ 8:0] weight,
    output wire [10:0] score
);

  localparam [8:0] MINUS_INFINITY = 9'h100;
  localparam [8:0] SIGN = 9'h100;

  wire       undefined = outside || pixel == MINUS_INFINITY;
  wire       takes_part = weight != MINUS_INFINITY && !(outside && ignores_border);
  wire [8:0] level = maximum ? pixel ^ SIGN : ~(pixel ^ SIGN);
  wire [9:0] sum = {1'b0, level} + {1'b0, weight ^ SIGN};

  assign score[10]  = takes_part && undefined && !maximum;
  assign score[9:0] = takes_part && !undefined ? sum : 10'd0;

endmodule
