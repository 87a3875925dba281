// The multiplier and the accumulator: acc = opcode(acc, value * weight). Latency 2; it never stalls.
// MULTIPLY takes the accumulator for its weight, so it must not directly follow another instruction.
module pipeline_arithmetic (
    input  wire              clk,
    input  wire              rst,
    input  wire              s_valid,
    input  wire       [ 3:0] s_opcode,
    input  wire       [31:0] s_value,
    input  wire       [15:0] s_weight,     // signed
    output reg signed [31:0] accumulator,
    output reg               pending       // the accumulator is about to change
);

  `include "pipeline_registers.vh"

  reg        [ 3:0] opcode;
  reg signed [31:0] term;

  wire       [31:0] factor = s_opcode == OPCODE_MULTIPLY ? accumulator : {{16{s_weight[15]}}, s_weight};
  wire              is_less = accumulator < term;
  wire              is_equal = accumulator == term;

  always @(posedge clk) begin
    pending <= s_valid && !rst;
    opcode  <= s_opcode;
    term    <= s_value * factor;

    if (pending) begin
      case (opcode)
        OPCODE_ADD:          accumulator <= accumulator + term;
        OPCODE_MIN:          accumulator <= is_less ? accumulator : term;
        OPCODE_MAX:          accumulator <= is_less ? term : accumulator;
        OPCODE_AND:          accumulator <= accumulator & term;
        OPCODE_OR:           accumulator <= accumulator | term;
        OPCODE_XOR:          accumulator <= accumulator ^ term;
        OPCODE_SHIFT_RIGHT:  accumulator <= accumulator >>> term[4:0];
        OPCODE_LESS_THAN:    accumulator <= {31'd0, is_less};
        OPCODE_GREATER_THAN: accumulator <= {31'd0, !is_less && !is_equal};
        OPCODE_EQUALS:       accumulator <= {31'd0, is_equal};
        default:             accumulator <= term;  // LOAD and MULTIPLY
      endcase
    end
  end

endmodule
