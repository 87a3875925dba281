// Moves the field on by one time step: u += dt (v - (v . grad) u). A voxel a clock.
module fluid_update #(
    parameter ROW_BITS   = 6,
    parameter SLICE_BITS = 10
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  has_room,
    input  wire                  is_central,
    input  wire [          39:0] timestep,
    input  wire [  ROW_BITS-1:0] row_pitch,
    input  wire [SLICE_BITS-1:0] slice_pitch,
    input  wire                  s_valid,
    input  wire [           6:0] s_flags,
    input  wire [          17:0] s_fixed,
    input  wire [      3*32-1:0] s_field,
    input  wire [      3*26-1:0] s_velocity,
    output wire                  m_valid,
    output wire [           6:0] m_flags,
    output wire [          17:0] m_fixed,
    output reg  [      3*32-1:0] m_field
);

  // Voxels pass from index 3 down to 0. The longest buffer comes first, where no sum has begun.
  wire            valid      [0:3];
  wire [     6:0] flags      [0:3];
  wire [    17:0] fixed      [0:3];
  wire [3*32-1:0] field      [0:3];
  wire [3*26-1:0] velocity   [0:3];
  wire [3*43-1:0] sums       [0:3];

  // A suffix is the stage that a signal belongs to, after the sums.
  reg  [3*32-1:0] field_1;
  reg  [3*32-1:0] field_2;
  reg  [3*32-1:0] field_3;

  wire [SLICE_BITS+ROW_BITS:0] pitches = {slice_pitch, row_pitch, 1'b1};

  assign valid[3] = s_valid;
  assign flags[3] = s_flags;
  assign fixed[3] = s_fixed;
  assign field[3] = s_field;
  assign velocity[3] = s_velocity;
  assign sums[3] = 0;

  always @(posedge clk) begin
    field_1 <= field[0];
    field_2 <= field_1;
    field_3 <= field_2;
  end

  genvar i;
  generate
    for (i = 0; i < 3; i = i + 1) begin : axis
      localparam PITCH_LOW = i == 2 ? ROW_BITS + 1 : i;
      localparam PITCH_BITS = i == 2 ? SLICE_BITS : i == 1 ? ROW_BITS : 1;

      fluid_advection #(
          .AXIS        (i),
          .ADDRESS_BITS(PITCH_BITS)
      ) advection (
          .clk       (clk),
          .rst       (rst),
          .has_room  (has_room),
          .is_central(is_central),
          .pitch     (pitches[PITCH_LOW+:PITCH_BITS]),
          .s_valid   (valid[i+1]),
          .s_flags   (flags[i+1]),
          .s_fixed   (fixed[i+1]),
          .s_field   (field[i+1]),
          .s_velocity(velocity[i+1]),
          .s_sums    (sums[i+1]),
          .m_valid   (valid[i]),
          .m_flags   (flags[i]),
          .m_fixed   (fixed[i]),
          .m_field   (field[i]),
          .m_velocity(velocity[i]),
          .m_sums    (sums[i])
      );
    end

    for (i = 0; i < 3; i = i + 1) begin : component
      reg        [31:0] rate_1;
      /* verilator lint_off UNUSEDSIGNAL */
      wire       [55:0] move_3;
      wire       [42:0] sum = sums[0][43*i+:43];
      /* verilator lint_on UNUSEDSIGNAL */
      wire       [25:0] speed = velocity[0][26*i+:26];
      // A two-sided difference is twice the slope. The lowest bit here rounds.
      wire       [32:0] carried = is_central ? sum[42:10] : sum[41:9];

      always @(posedge clk) begin
        rate_1            <= {{6{speed[25]}}, speed} - carried[32:1] - {31'd0, carried[0]};
        m_field[32*i+:32] <= field_3[32*i+:32] + move_3[55:24] + {31'd0, move_3[23]};
      end

      fluid_product #(
          .A_BITS      (32),
          .B_BITS      (41),
          .PRODUCT_BITS(56)
      ) multiplier (
          .clk    (clk),
          .a      (rate_1),
          .b      ({1'b0, timestep}),
          .product(move_3)
      );
    end
  endgenerate

  fluid_stages #(
      .BITS  (7 + 18),
      .STAGES(4)
  ) alongside (
      .clk    (clk),
      .rst    (rst),
      .s_valid(valid[0]),
      .s_data ({flags[0], fixed[0]}),
      .m_valid(m_valid),
      .m_data ({m_flags, m_fixed})
  );

endmodule
