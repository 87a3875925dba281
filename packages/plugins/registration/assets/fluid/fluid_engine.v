// Viscous fluid registration, a word of seven 32-bit lanes a clock. What a word holds goes by mode:
//
//   window   in: a block of 2 x 2 x 2 levels of the moving volume, three bytes each
//   tile     in: a voxel's field, velocity, and fixed level with its flags in the top byte
//            out, for the voxels to keep: the new field, the force, and the warped level
//   filter   in and out: a sample of each of seven lines
//   sweep    the same, forwards only
//
// In a tile, update, warp and force stream into each other. Each stencil clamps at the tile's faces,
// which is right at the volume's border and elsewhere spoils only the ghost zone.
module fluid_engine #(
    parameter ROW_BITS    = 6,   // of the voxels in a tile's row
    parameter SLICE_BITS  = 10,  // and in its slice
    parameter WINDOW_BITS = 12,  // of the blocks in a window; at most 14
    parameter LINE_BITS   = 9    // of the samples in a line
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            control_valid,
    output wire            control_ready,
    input  wire [    15:0] control_index,
    input  wire [    15:0] control_value,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [    15:0] status_index,
    output wire [    15:0] status_value,
    input  wire            s_valid,
    output wire            s_ready,
    input  wire [7*32-1:0] s_data,
    /* verilator lint_on UNUSEDSIGNAL */
    output wire            m_valid,
    input  wire            m_ready,
    output wire [7*32-1:0] m_data,
    output wire            busy
);

  `include "fluid_registers.vh"

  reg  [            1:0] mode;
  reg                    is_central;
  reg  [           39:0] timestep;
  reg  [           15:0] gain;
  reg  [           14:0] last_sample;
  reg  [   ROW_BITS-1:0] row_pitch;
  reg  [ SLICE_BITS-1:0] slice_pitch;
  reg  [       3*15-1:0] tile_start;
  reg  [       3*15-1:0] window_first;
  reg  [       3*15-1:0] window_last;
  reg  [WINDOW_BITS-1:0] window_row_pitch;
  reg  [WINDOW_BITS-1:0] window_slice_pitch;

  reg                    tile_is_open;
  reg                    tile_is_draining;

  wire [       8*18-1:0] block;
  wire [       7*26-1:0] samples;

  wire                   moved_valid;
  wire [            6:0] moved_flags;
  wire [           17:0] moved_fixed;
  wire [       3*32-1:0] moved_field;

  wire                   warped_valid;
  wire [            6:0] warped_flags;
  wire [           17:0] warped_fixed;
  wire [       3*32-1:0] warped_field;
  wire [           17:0] warped_level;

  wire                   done_valid;
  /* verilator lint_off UNUSEDSIGNAL */
  wire [            6:0] done_flags;
  /* verilator lint_on UNUSEDSIGNAL */
  wire [       3*32-1:0] done_field;
  wire [           17:0] done_level;
  wire [       3*26-1:0] done_forces;
  wire [       7*32-1:0] done_word;

  wire                   filter_ready;
  wire                   filter_is_occupied;
  wire                   smooth_valid;
  wire [       7*26-1:0] smooth_samples;
  wire [       7*32-1:0] smooth_word;

  wire                   has_room;
  wire                   configures = control_valid && control_ready;
  wire                   filters = mode == MODE_FILTER || mode == MODE_SWEEP;
  wire                   takes = s_valid && s_ready;
  wire                   takes_voxel = takes && mode == MODE_TILE;
  wire [            6:0] flags = s_data[6*32+24+:7];

  assign s_ready = filters ? filter_ready : has_room && !tile_is_draining;
  assign control_ready = !tile_is_open && !filter_is_occupied;
  assign status_value = 0;
  assign busy = takes || (has_room && (tile_is_draining || filter_is_occupied));
  assign done_word[0+:3*32] = done_field;
  assign done_word[6*32+:32] = {14'd0, done_level};

  genvar i;
  generate
    for (i = 0; i < 8; i = i + 1) begin : corner
      assign block[18*i+:18] = s_data[24*i+:18];
    end
    for (i = 0; i < 7; i = i + 1) begin : lane
      assign samples[26*i+:26] = s_data[32*i+:26];
      assign smooth_word[32*i+:32] = {{6{smooth_samples[26*i+25]}}, smooth_samples[26*i+:26]};
    end
    for (i = 0; i < 3; i = i + 1) begin : component
      assign done_word[32*(3+i)+:32] = {{6{done_forces[26*i+25]}}, done_forces[26*i+:26]};
    end
  endgenerate

  always @(posedge clk) begin
    if (configures) begin
      case (control_index)
        REGISTER_MODE:               mode <= control_value[1:0];
        REGISTER_IS_CENTRAL:         is_central <= control_value[0];
        REGISTER_TIMESTEP_LOW:       timestep[15:0] <= control_value;
        REGISTER_TIMESTEP_MIDDLE:    timestep[31:16] <= control_value;
        REGISTER_TIMESTEP_HIGH:      timestep[39:32] <= control_value[7:0];
        REGISTER_GAIN:               gain <= control_value;
        REGISTER_LAST_SAMPLE:        last_sample <= control_value[14:0];
        REGISTER_ROW_PITCH:          row_pitch <= control_value[ROW_BITS-1:0];
        REGISTER_SLICE_PITCH:        slice_pitch <= control_value[SLICE_BITS-1:0];
        REGISTER_TILE_START_X:       tile_start[0+:15] <= control_value[14:0];
        REGISTER_TILE_START_Y:       tile_start[15+:15] <= control_value[14:0];
        REGISTER_TILE_START_Z:       tile_start[30+:15] <= control_value[14:0];
        REGISTER_WINDOW_FIRST_X:     window_first[0+:15] <= control_value[14:0];
        REGISTER_WINDOW_FIRST_Y:     window_first[15+:15] <= control_value[14:0];
        REGISTER_WINDOW_FIRST_Z:     window_first[30+:15] <= control_value[14:0];
        REGISTER_WINDOW_LAST_X:      window_last[0+:15] <= control_value[14:0];
        REGISTER_WINDOW_LAST_Y:      window_last[15+:15] <= control_value[14:0];
        REGISTER_WINDOW_LAST_Z:      window_last[30+:15] <= control_value[14:0];
        REGISTER_WINDOW_ROW_PITCH:   window_row_pitch <= control_value[WINDOW_BITS-1:0];
        REGISTER_WINDOW_SLICE_PITCH: window_slice_pitch <= control_value[WINDOW_BITS-1:0];
        default:                     ;
      endcase
    end

    if (takes_voxel) begin
      tile_is_open     <= 1'b1;
      tile_is_draining <= &flags[FIELD_IS_LAST_LOW+:3];
    end

    if (rst || (done_valid && &done_flags[FIELD_IS_LAST_LOW+:3])) begin
      tile_is_open     <= 1'b0;
      tile_is_draining <= 1'b0;
    end

    if (rst) mode <= MODE_WINDOW;
  end

  fluid_update #(
      .ROW_BITS  (ROW_BITS),
      .SLICE_BITS(SLICE_BITS)
  ) update (
      .clk        (clk),
      .rst        (rst),
      .has_room   (has_room),
      .is_central (is_central),
      .timestep   (timestep),
      .row_pitch  (row_pitch),
      .slice_pitch(slice_pitch),
      .s_valid    (takes_voxel),
      .s_flags    (flags),
      .s_fixed    (s_data[6*32+:18]),
      .s_field    (s_data[0+:3*32]),
      .s_velocity (samples[3*26+:3*26]),
      .m_valid    (moved_valid),
      .m_flags    (moved_flags),
      .m_fixed    (moved_fixed),
      .m_field    (moved_field)
  );

  fluid_warp #(
      .WINDOW_BITS(WINDOW_BITS)
  ) warp (
      .clk               (clk),
      .rst               (rst),
      .tile_start        (tile_start),
      .window_first      (window_first),
      .window_last       (window_last),
      .window_row_pitch  (window_row_pitch),
      .window_slice_pitch(window_slice_pitch),
      .rewinds           (configures),
      .loads             (takes && mode == MODE_WINDOW),
      .block             (block),
      .s_valid           (moved_valid),
      .s_flags           (moved_flags),
      .s_fixed           (moved_fixed),
      .s_field           (moved_field),
      .m_valid           (warped_valid),
      .m_flags           (warped_flags),
      .m_fixed           (warped_fixed),
      .m_field           (warped_field),
      .m_warped          (warped_level)
  );

  fluid_force #(
      .ROW_BITS  (ROW_BITS),
      .SLICE_BITS(SLICE_BITS)
  ) forcing (
      .clk        (clk),
      .rst        (rst),
      .has_room   (has_room),
      .row_pitch  (row_pitch),
      .slice_pitch(slice_pitch),
      .s_valid    (warped_valid),
      .s_flags    (warped_flags),
      .s_fixed    (warped_fixed),
      .s_field    (warped_field),
      .s_warped   (warped_level),
      .m_valid    (done_valid),
      .m_flags    (done_flags),
      .m_field    (done_field),
      .m_warped   (done_level),
      .m_forces   (done_forces)
  );

  fluid_filter #(
      .LINE_BITS(LINE_BITS)
  ) filter (
      .clk        (clk),
      .rst        (rst),
      .has_room   (has_room),
      .is_one_way (mode == MODE_SWEEP),
      .gain       (gain),
      .last_sample(last_sample),
      .s_valid    (s_valid && filters),
      .s_ready    (filter_ready),
      .s_samples  (samples),
      .m_valid    (smooth_valid),
      .m_samples  (smooth_samples),
      .is_occupied(filter_is_occupied)
  );

  fluid_outlet #(
      .BITS(7 * 32)
  ) outlet (
      .clk     (clk),
      .rst     (rst),
      .has_room(has_room),
      .s_valid (smooth_valid || (done_valid && done_flags[FIELD_IS_KEPT_LOW])),
      .s_data  (filters ? smooth_word : done_word),
      .m_valid (m_valid),
      .m_ready (m_ready),
      .m_data  (m_data)
  );

endmodule
