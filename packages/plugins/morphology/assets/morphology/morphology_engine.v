// Flat dilation at a pixel per clock, by a running maximum along rows or by a chain of convex factors.
// Erosion is dilation of the complement. A strip is a raster in which one rectangle comes from the
// stream, the rest is padding, and another rectangle is sent back. Samples are one or two bytes.
module morphology_engine #(
    parameter LENGTH_BITS = 10,  // of the longest running maximum
    parameter LINE_BITS   = 10,  // of the chain's line memories
    parameter STAGES      = 12
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        control_valid,
    output wire        control_ready,
    input  wire [15:0] control_index,
    input  wire [15:0] control_value,
    input  wire [15:0] status_index,
    output reg  [15:0] status_value,
    input  wire        s_valid,
    output wire        s_ready,
    input  wire [ 7:0] s_data,
    output wire        m_valid,
    input  wire        m_ready,
    output wire [ 7:0] m_data,
    output wire        busy
);

  `include "morphology_registers.vh"

  localparam SETTINGS = REGISTER_RUN;

  reg  [16*SETTINGS-1:0] settings;
  reg                    running;
  wire                   write = control_valid && control_ready;

  genvar number;
  generate
    for (number = 0; number < SETTINGS; number = number + 1) begin : registers
      always @(posedge clk) if (write && control_index == number) settings[16*number+:16] <= control_value;
    end
  endgenerate

  wire [15:0] mode = settings[16*REGISTER_MODE+:16];
  wire [15:0] last_column = settings[16*REGISTER_LAST_COLUMN+:16];
  wire [15:0] last_in_block = settings[16*REGISTER_LAST_IN_BLOCK+:16];
  wire [15:0] complement = {16{mode[FIELD_ERODES_LOW]}};
  wire        is_wide = mode[FIELD_WIDE_LOW];

  always @* begin
    case (status_index)
      REGISTER_MODE:          status_value = mode;
      REGISTER_LAST_IN_BLOCK: status_value = last_in_block;
      REGISTER_RUN:           status_value = {15'd0, running};
      default:                status_value = 16'd0;
    endcase
  end

  wire        pixel_valid, has_room, finishes;
  wire [15:0] pixel, run_result, chain_result;
  wire        step = running && pixel_valid && has_room;

  morphology_source source (
      .clk        (clk),
      .running    (running),
      .last_column(last_column),
      .rectangle  (settings[16*REGISTER_INPUT_LEFT+:64]),
      .is_wide    (is_wide),
      .padding    (settings[16*REGISTER_PADDING+:16]),
      .complement (complement),
      .s_valid    (s_valid),
      .s_ready    (s_ready),
      .s_data     (s_data),
      .m_valid    (pixel_valid),
      .m_ready    (has_room),
      .m_data     (pixel)
  );

  morphology_running #(
      .LENGTH_BITS(LENGTH_BITS)
  ) along_rows (
      .clk          (clk),
      .restart      (!running),
      .step         (step && !mode[FIELD_CHAINED_LOW]),
      .last_in_block(last_in_block[LENGTH_BITS-1:0]),
      .pixel        (pixel),
      .result       (run_result)
  );

  morphology_chain #(
      .LINE_BITS(LINE_BITS),
      .STAGES   (STAGES)
  ) convex (
      .clk        (clk),
      .write      (write),
      .index      (control_index),
      .value      (control_value),
      .restart    (!running),
      .step       (step && mode[FIELD_CHAINED_LOW]),
      .last_column(last_column[LINE_BITS-1:0]),
      .pixel      (pixel),
      .result     (chain_result)
  );

  morphology_sink sink (
      .clk        (clk),
      .rst        (rst),
      .running    (running),
      .last_column(last_column),
      .rectangle  (settings[16*REGISTER_OUTPUT_LEFT+:64]),
      .latency    (settings[16*REGISTER_LATENCY+:16]),
      .is_wide    (is_wide),
      .has_room   (has_room),
      .step       (step),
      .result     ((mode[FIELD_CHAINED_LOW] ? chain_result : run_result) ^ complement),
      .finishes   (finishes),
      .m_valid    (m_valid),
      .m_ready    (m_ready),
      .m_data     (m_data)
  );

  assign control_ready = !running && !m_valid;
  assign busy = running && has_room && (pixel_valid || s_valid || !s_ready);

  always @(posedge clk) begin
    if (write && control_index == REGISTER_RUN) running <= 1'b1;
    if (finishes || rst) running <= 1'b0;
  end

endmodule
