// The logic operators on one row, with no clock.
module paprica_logic #(
    parameter COLUMNS = 32
) (
    input  wire [        2:0] operator,
    input  wire               accumulates,
    input  wire               targets_accumulator,
    input  wire [COLUMNS-1:0] g,                    // the graphic operator's result
    input  wire [COLUMNS-1:0] b,
    input  wire [COLUMNS-1:0] accumulator,
    output reg  [COLUMNS-1:0] value,
    output wire [COLUMNS-1:0] next_accumulator
);

  `include "paprica_registers.vh"

  always @* begin
    case (operator)
      LOGIC_NONE:    value = g;
      LOGIC_NOT:     value = ~g;
      LOGIC_AND:     value = g & b;
      LOGIC_AND_NOT: value = g & ~b;
      LOGIC_OR:      value = g | b;
      LOGIC_OR_NOT:  value = g | ~b;
      LOGIC_XOR:     value = g ^ b;
      LOGIC_ADD:     value = g ^ b ^ accumulator;
    endcase
  end

  // The carry is written first, then the target, and then %A acts.
  wire [COLUMNS-1:0] carry = g & b | (g | b) & accumulator;
  wire [COLUMNS-1:0] carried = operator == LOGIC_ADD ? carry : accumulator;

  assign next_accumulator = targets_accumulator ? value : accumulates ? carried | value : carried;

endmodule
