// Samples the moving volume at x - u, along x, then y, then z. A voxel a clock, latency 11.
module fluid_warp #(
    parameter WINDOW_BITS = 12
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire [       3*15-1:0] tile_start,
    input  wire [       3*15-1:0] window_first,
    input  wire [       3*15-1:0] window_last,
    input  wire [WINDOW_BITS-1:0] window_row_pitch,
    input  wire [WINDOW_BITS-1:0] window_slice_pitch,
    input  wire                   rewinds,
    input  wire                   loads,
    input  wire [       8*18-1:0] block,
    input  wire                   s_valid,
    input  wire [            6:0] s_flags,
    input  wire [           17:0] s_fixed,
    input  wire [       3*32-1:0] s_field,
    output wire                   m_valid,
    output wire [            6:0] m_flags,
    output wire [           17:0] m_fixed,
    output wire [       3*32-1:0] m_field,
    output wire [           17:0] m_warped
);

  `include "fluid_registers.vh"

  localparam LANDING_STAGES = 2;
  localparam WINDOW_STAGES = 3;
  localparam BLEND_STAGES = 2;

  wire [WINDOW_BITS:0] whole    [0:2];
  // A tree: level 1 is the result, and levels n to 2n - 1 are blended from 2n to 4n - 1.
  wire [   16*18-1:18] levels;

  wire [          2:0] is_first = s_flags[FIELD_IS_FIRST_LOW+:3];
  wire [          2:0] moves_on = {3{s_valid}} & {&is_first[1:0], is_first[0], 1'b1};

  assign m_warped = levels[18+:18];

  genvar i;
  generate
    for (i = 0; i < 3; i = i + 1) begin : axis
      localparam PAIRS = 4 >> i;

      wire [9:0] fraction;
      wire [9:0] late_fraction;
      wire       odd_is_low;

      fluid_landing #(
          .WHOLE_BITS(WINDOW_BITS + 1)
      ) locator (
          .clk         (clk),
          .tile_start  (tile_start[15*i+:15]),
          .window_first(window_first[15*i+:15]),
          .window_last (window_last[15*i+:15]),
          .is_first    (is_first[i]),
          .moves_on    (moves_on[i]),
          .displacement(s_field[32*i+:32]),
          .whole       (whole[i]),
          .fraction    (fraction)
      );

      // The parity is one more bit that keeps pace with the voxel.
      fluid_stages #(
          .BITS  (10),
          .STAGES(WINDOW_STAGES + BLEND_STAGES * i)
      ) until_blend (
          .clk    (clk),
          .rst    (1'b0),
          .s_valid(whole[i][0]),
          .s_data (fraction),
          .m_valid(odd_is_low),
          .m_data (late_fraction)
      );

      fluid_blend #(
          .PAIRS(PAIRS)
      ) blend (
          .clk       (clk),
          .odd_is_low(odd_is_low),
          .fraction  (late_fraction),
          .levels    (levels[2*PAIRS*18+:2*PAIRS*18]),
          .blends    (levels[PAIRS*18+:PAIRS*18])
      );
    end
  endgenerate

  fluid_window #(
      .ADDRESS_BITS(WINDOW_BITS)
  ) window (
      .clk        (clk),
      .rewinds    (rewinds),
      .loads      (loads),
      .block      (block),
      .row_pitch  (window_row_pitch),
      .slice_pitch(window_slice_pitch),
      .x          (whole[0]),
      .y          (whole[1]),
      .z          (whole[2]),
      .corners    (levels[8*18+:8*18])
  );

  fluid_stages #(
      .BITS  (7 + 18 + 3 * 32),
      .STAGES(LANDING_STAGES + WINDOW_STAGES + 3 * BLEND_STAGES)
  ) alongside (
      .clk    (clk),
      .rst    (rst),
      .s_valid(s_valid),
      .s_data ({s_flags, s_fixed, s_field}),
      .m_valid(m_valid),
      .m_data ({m_flags, m_fixed, m_field})
  );

endmodule
