// One ALU, with no clock. `a` is the stream, and `b` a pixel of bus X2 or a constant.
module map_alu (
    input  wire        [3:0] code,
    input  wire signed [8:0] a,
    input  wire signed [8:0] b,
    output reg         [8:0] result
);

  `include "map_registers.vh"

  localparam [8:0] MINUS_INFINITY = 9'h100;

  wire [9:0] a_plus_b = {a[8], a} + {b[8], b};
  wire [9:0] a_minus_b = {a[8], a} - {b[8], b};
  wire [9:0] b_minus_a = {b[8], b} - {a[8], a};
  wire       less = a_minus_b[9];
  wire       greater = b_minus_a[9];

  wire       reversed = code == ALU1_RSUB || (code == ALU1_ABSDIFF && less);
  wire [8:0] saturated;

  map_saturator saturator (
      .sum  (code == ALU1_ADD ? a_plus_b : reversed ? b_minus_a : a_minus_b),
      .pixel(saturated)
  );

  wire undefined = a == MINUS_INFINITY || b == MINUS_INFINITY;

  always @* begin
    case (code)
      ALU1_ADD, ALU1_SUB, ALU1_RSUB, ALU1_ABSDIFF: result = undefined ? MINUS_INFINITY : saturated;
      ALU1_MIN:  result = less ? a : b;
      ALU1_MAX:  result = less ? b : a;
      ALU1_EQ:   result = {1'b0, {8{a == b}}};
      ALU1_GT:   result = {1'b0, {8{greater}}};
      ALU1_LT:   result = {1'b0, {8{less}}};
      ALU1_KEEP: result = !b[8] && b[7:0] != 8'd0 ? a : MINUS_INFINITY;
      ALU1_FILL: result = a == MINUS_INFINITY ? b : a;
      default:   result = a;
    endcase
  end

endmodule
