// Gives each voxel of a tile the values on either side of it along one axis, or its own at the
// tile's faces. A voxel leaves when the one `pitch` later arrives, and after the tile's last voxel
// the rest follow while there is room. Three in a row make a 7-point stencil.
module fluid_neighbours #(
    parameter AXIS         = 0,
    parameter VALUE_BITS   = 18,
    parameter SIDE_BITS    = 8,   // of what only travels with the voxel
    parameter ADDRESS_BITS = 6
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire                    has_room,
    input  wire [ADDRESS_BITS-1:0] pitch,
    input  wire                    s_valid,
    input  wire [             6:0] s_flags,
    input  wire [  VALUE_BITS-1:0] s_value,
    input  wire [   SIDE_BITS-1:0] s_side,
    output reg                     m_valid,
    output wire [             6:0] m_flags,
    output wire [  VALUE_BITS-1:0] m_behind,
    output wire [  VALUE_BITS-1:0] m_value,
    output wire [  VALUE_BITS-1:0] m_ahead,
    output wire [   SIDE_BITS-1:0] m_side
);

  `include "fluid_registers.vh"

  reg  [ADDRESS_BITS-1:0] held;
  reg                     flushing;
  reg  [  VALUE_BITS-1:0] newest;
  wire [  VALUE_BITS-1:0] oldest;

  wire                    steps = s_valid || (flushing && has_room);

  assign m_behind = m_flags[FIELD_IS_FIRST_LOW+AXIS] ? m_value : oldest;
  assign m_ahead  = m_flags[FIELD_IS_LAST_LOW+AXIS] ? m_value : newest;

  always @(posedge clk) begin
    m_valid <= steps && (flushing || held == pitch);
    if (steps) newest <= s_value;

    if (steps && flushing) begin
      held     <= held - 1'b1;
      flushing <= held != 1;
    end else if (steps) begin
      if (held != pitch) held <= held + 1'b1;
      flushing <= &s_flags[FIELD_IS_LAST_LOW+:3];
    end

    if (rst) begin
      m_valid  <= 1'b0;
      held     <= 0;
      flushing <= 1'b0;
    end
  end

  fluid_ring #(
      .BITS        (7 + VALUE_BITS + SIDE_BITS),
      .ADDRESS_BITS(ADDRESS_BITS)
  ) one_back (
      .clk     (clk),
      .rst     (rst),
      .distance(pitch),
      .steps   (steps),
      .newest  ({s_flags, s_value, s_side}),
      .earlier ({m_flags, m_value, m_side})
  );

  fluid_ring #(
      .BITS        (VALUE_BITS),
      .ADDRESS_BITS(ADDRESS_BITS + 1)
  ) two_back (
      .clk     (clk),
      .rst     (rst),
      .distance({pitch, 1'b0}),
      .steps   (steps),
      .newest  (s_value),
      .earlier (oldest)
  );

endmodule
