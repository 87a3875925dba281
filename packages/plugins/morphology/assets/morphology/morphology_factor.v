// One stage of the chain: the maximum of a pixel and any of its four earlier neighbours. Latency 3 steps.
// A factor that steps twice takes two stages. The first defers its diagonals to the end of the second.
module morphology_factor #(
    parameter LINE_BITS = 10
) (
    input  wire                 clk,
    input  wire                 step,
    input  wire [          3:0] steps,        // from the low bit: west, north-west, north, north-east
    input  wire                 defers,
    input  wire [LINE_BITS-1:0] column,
    input  wire [LINE_BITS-1:0] next_column,
    input  wire [         15:0] s_pixel,
    input  wire [         15:0] s_deferred,
    output reg  [         15:0] m_pixel,
    output reg  [         15:0] m_deferred
);

  function [15:0] greater(input [15:0] a, input [15:0] b);
    greater = a > b ? a : b;
  endfunction

  // Zero never wins, so it stands for a neighbour that is left out.
  function [15:0] only_if(input wanted, input [15:0] neighbour);
    only_if = wanted ? neighbour : 16'd0;
  endfunction

  (* no_rw_check *)
  reg [15:0] line[0:(1 << LINE_BITS)-1];
  reg [15:0] here, west, north_west, north, north_east, joining;
  reg [15:0] along, above, diagonal;

  always @(posedge clk) begin
    if (step) begin
      line[column]        <= s_pixel;
      north_east          <= line[next_column];
      {north_west, north} <= {north, north_east};
      {west, here}        <= {here, s_pixel};
      joining             <= s_deferred;

      along               <= greater(here, only_if(steps[0], west));
      above               <= greater(joining, only_if(steps[2], north));
      diagonal            <= greater(only_if(steps[1], north_west), only_if(steps[3], north_east));

      m_pixel             <= greater(greater(along, above), only_if(!defers, diagonal));
      m_deferred          <= only_if(defers, diagonal);
    end
  end

endmodule
