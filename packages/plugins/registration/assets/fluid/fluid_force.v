// The force on each voxel: its error, times the slope of the warped volume. A voxel a clock.
module fluid_force #(
    parameter ROW_BITS   = 6,
    parameter SLICE_BITS = 10
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  has_room,
    input  wire [  ROW_BITS-1:0] row_pitch,
    input  wire [SLICE_BITS-1:0] slice_pitch,
    input  wire                  s_valid,
    input  wire [           6:0] s_flags,
    input  wire [          17:0] s_fixed,
    input  wire [      3*32-1:0] s_field,
    input  wire [          17:0] s_warped,
    output wire                  m_valid,
    output wire [           6:0] m_flags,
    output wire [      3*32-1:0] m_field,
    output wire [          17:0] m_warped,
    output wire [      3*26-1:0] m_forces
);

  // Voxels pass from index 3 down to 0, and each axis shifts its force in from below.
  wire                         valid  [0:3];
  wire [                  6:0] flags  [0:3];
  wire [             3*32-1:0] field  [0:3];
  wire [                 17:0] warped [0:3];
  /* verilator lint_off UNUSEDSIGNAL */
  wire [                 17:0] fixed  [0:3];
  wire [             3*26-1:0] forces [0:3];
  /* verilator lint_on UNUSEDSIGNAL */

  wire [SLICE_BITS+ROW_BITS:0] pitches = {slice_pitch, row_pitch, 1'b1};

  assign valid[3] = s_valid;
  assign flags[3] = s_flags;
  assign fixed[3] = s_fixed;
  assign field[3] = s_field;
  assign warped[3] = s_warped;
  assign forces[3] = 0;

  assign m_valid = valid[0];
  assign m_flags = flags[0];
  assign m_field = field[0];
  assign m_warped = warped[0];
  assign m_forces = forces[0];

  genvar i;
  generate
    for (i = 0; i < 3; i = i + 1) begin : axis
      localparam PITCH_LOW = i == 2 ? ROW_BITS + 1 : i;
      localparam PITCH_BITS = i == 2 ? SLICE_BITS : i == 1 ? ROW_BITS : 1;

      // A suffix is the stage that a signal belongs to.
      wire                  valid_1;
      wire       [     6:0] flags_1;
      wire       [    17:0] fixed_1;
      wire       [3*32-1:0] field_1;
      wire       [2*26-1:0] forces_1;
      wire       [    17:0] behind_1;
      wire       [    17:0] warped_1;
      wire       [    17:0] ahead_1;
      reg signed [    18:0] error_2;
      reg signed [    18:0] slope_2;
      /* verilator lint_off UNUSEDSIGNAL */
      reg signed [    36:0] product_3;
      /* verilator lint_on UNUSEDSIGNAL */
      reg        [    25:0] force_4;
      wire       [2*26-1:0] forces_4;

      assign forces[i] = {forces_4, force_4};

      always @(posedge clk) begin
        error_2   <= {1'b0, warped_1} - {1'b0, fixed_1};
        slope_2   <= {1'b0, ahead_1} - {1'b0, behind_1};
        product_3 <= error_2 * slope_2;
        force_4   <= product_3[36:11] + {25'd0, product_3[10]};
      end

      fluid_neighbours #(
          .AXIS        (i),
          .VALUE_BITS  (18),
          .SIDE_BITS   (18 + 3 * 32 + 2 * 26),
          .ADDRESS_BITS(PITCH_BITS)
      ) neighbours (
          .clk     (clk),
          .rst     (rst),
          .has_room(has_room),
          .pitch   (pitches[PITCH_LOW+:PITCH_BITS]),
          .s_valid (valid[i+1]),
          .s_flags (flags[i+1]),
          .s_value (warped[i+1]),
          .s_side  ({fixed[i+1], field[i+1], forces[i+1][2*26-1:0]}),
          .m_valid (valid_1),
          .m_flags (flags_1),
          .m_behind(behind_1),
          .m_value (warped_1),
          .m_ahead (ahead_1),
          .m_side  ({fixed_1, field_1, forces_1})
      );

      fluid_stages #(
          .BITS  (7 + 18 + 3 * 32 + 18 + 2 * 26),
          .STAGES(3)
      ) alongside (
          .clk    (clk),
          .rst    (rst),
          .s_valid(valid_1),
          .s_data ({flags_1, fixed_1, field_1, warped_1, forces_1}),
          .m_valid(valid[i]),
          .m_data ({flags[i], fixed[i], field[i], warped[i], forces_4})
      );
    end
  endgenerate

endmodule
