// Where a voxel lands along one axis, x - u, clamped to the window and counted from its start.
// Latency 2.
module fluid_landing #(
    parameter WHOLE_BITS = 13  // at most 15
) (
    input  wire                  clk,
    input  wire [          14:0] tile_start,
    input  wire [          14:0] window_first,
    input  wire [          14:0] window_last,
    input  wire                  is_first,
    input  wire                  moves_on,      // the voxel is the first at its place on this axis
    input  wire [          31:0] displacement,
    output reg  [WHOLE_BITS-1:0] whole,
    output reg  [           9:0] fraction
);

  reg  [14:0] previous;
  reg  [31:0] landing;

  wire [14:0] position = !moves_on ? previous : is_first ? tile_start : previous + 1'b1;
  wire        is_before = landing[31] || landing[30:10] < {6'd0, window_first};
  wire        is_beyond = landing[30:10] >= {6'd0, window_last};
  /* verilator lint_off UNUSEDSIGNAL */
  wire [14:0] clamped = is_before ? window_first : is_beyond ? window_last : landing[24:10];
  /* verilator lint_on UNUSEDSIGNAL */

  always @(posedge clk) begin
    previous <= position;
    landing  <= {7'd0, position, 10'd0} - displacement;
    whole    <= clamped[WHOLE_BITS-1:0] - window_first[WHOLE_BITS-1:0];
    fraction <= is_before || is_beyond ? 10'd0 : landing[9:0];
  end

endmodule
