// Adds one axis's term, v_j d_j(u_i), to the sum of each component i. Latency `pitch` voxels and 6.
module fluid_advection #(
    parameter AXIS         = 0,
    parameter ADDRESS_BITS = 6
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire                    has_room,
    input  wire                    is_central,
    input  wire [ADDRESS_BITS-1:0] pitch,
    input  wire                    s_valid,
    input  wire [             6:0] s_flags,
    input  wire [            17:0] s_fixed,
    input  wire [        3*32-1:0] s_field,
    input  wire [        3*26-1:0] s_velocity,
    input  wire [        3*43-1:0] s_sums,
    output wire                    m_valid,
    output wire [             6:0] m_flags,
    output wire [            17:0] m_fixed,
    output wire [        3*32-1:0] m_field,
    output wire [        3*26-1:0] m_velocity,
    output reg  [        3*43-1:0] m_sums
);

  // A suffix is the stage that a signal belongs to.
  wire                   valid_1;
  wire        [     6:0] flags_1;
  wire        [    17:0] fixed_1;
  wire        [3*32-1:0] behind_1;
  wire        [3*32-1:0] field_1;
  wire        [3*32-1:0] ahead_1;
  wire        [3*26-1:0] velocity_1;
  wire        [3*43-1:0] sums_1;
  reg signed  [    25:0] speed_2;
  reg                    looks_behind_2;
  reg                    looks_ahead_2;
  reg signed  [    25:0] speed_3;

  wire signed [    25:0] speed_1 = velocity_1[26*AXIS+:26];

  always @(posedge clk) begin
    speed_2        <= speed_1;
    looks_behind_2 <= is_central || speed_1 > 0;
    looks_ahead_2  <= is_central || speed_1 <= 0;
    speed_3        <= speed_2;
  end

  genvar i;
  generate
    for (i = 0; i < 3; i = i + 1) begin : component
      reg  [    31:0] behind_2;
      reg  [    31:0] ahead_2;
      reg  [    31:0] slope_3;
      wire [    42:0] product_5;
      reg  [4*43-1:0] waiting_sums;

      always @(posedge clk) begin
        behind_2         <= field_1[32*i+:32] - behind_1[32*i+:32];
        ahead_2          <= ahead_1[32*i+:32] - field_1[32*i+:32];
        slope_3          <= (looks_behind_2 ? behind_2 : 32'd0) + (looks_ahead_2 ? ahead_2 : 32'd0);
        waiting_sums     <= {waiting_sums[3*43-1:0], sums_1[43*i+:43]};
        m_sums[43*i+:43] <= waiting_sums[3*43+:43] + product_5;
      end

      fluid_product #(
          .A_BITS      (32),
          .B_BITS      (26),
          .PRODUCT_BITS(43)
      ) multiplier (
          .clk    (clk),
          .a      (slope_3),
          .b      (speed_3),
          .product(product_5)
      );
    end
  endgenerate

  fluid_neighbours #(
      .AXIS        (AXIS),
      .VALUE_BITS  (3 * 32),
      .SIDE_BITS   (18 + 3 * 26 + 3 * 43),
      .ADDRESS_BITS(ADDRESS_BITS)
  ) neighbours (
      .clk     (clk),
      .rst     (rst),
      .has_room(has_room),
      .pitch   (pitch),
      .s_valid (s_valid),
      .s_flags (s_flags),
      .s_value (s_field),
      .s_side  ({s_fixed, s_velocity, s_sums}),
      .m_valid (valid_1),
      .m_flags (flags_1),
      .m_behind(behind_1),
      .m_value (field_1),
      .m_ahead (ahead_1),
      .m_side  ({fixed_1, velocity_1, sums_1})
  );

  fluid_stages #(
      .BITS  (7 + 18 + 3 * 32 + 3 * 26),
      .STAGES(5)
  ) alongside (
      .clk    (clk),
      .rst    (rst),
      .s_valid(valid_1),
      .s_data ({flags_1, fixed_1, field_1, velocity_1}),
      .m_valid(m_valid),
      .m_data ({m_flags, m_fixed, m_field, m_velocity})
  );

endmodule
