// Follows the raster `latency` steps behind the source, and sends the results within a rectangle.
module morphology_sink (
    input  wire        clk,
    input  wire        rst,
    input  wire        running,
    input  wire [15:0] last_column,
    input  wire [63:0] rectangle,
    input  wire [15:0] latency,
    input  wire        is_wide,
    output wire        has_room,
    input  wire        step,
    input  wire [15:0] result,
    output wire        finishes,
    output wire        m_valid,
    input  wire        m_ready,
    output wire [ 7:0] m_data       // low byte first
);

  reg  [15:0] steps_to_wait;
  reg         is_high_byte;

  wire        is_inside, is_below;
  wire        follows = step && steps_to_wait == 0;
  wire        is_last_byte = is_high_byte || !is_wide;
  wire [15:0] sample;

  assign finishes = running && is_below;
  assign m_data   = is_high_byte ? sample[15:8] : sample[7:0];

  morphology_raster raster (
      .clk        (clk),
      .restart    (!running),
      .step       (follows),
      .last_column(last_column),
      .rectangle  (rectangle),
      .is_inside  (is_inside),
      .is_below   (is_below)
  );

  always @(posedge clk) begin
    if (!running) steps_to_wait <= latency;
    else if (step && !follows) steps_to_wait <= steps_to_wait - 1'b1;

    if (m_valid && m_ready) is_high_byte <= !is_last_byte;
    if (rst) is_high_byte <= 1'b0;
  end

  skid_buffer #(
      .DATA_BITS(16)
  ) slice (
      .clk    (clk),
      .rst    (rst),
      .s_valid(follows && is_inside),
      .s_ready(has_room),
      .s_data (result),
      .m_valid(m_valid),
      .m_ready(m_ready && is_last_byte),
      .m_data (sample)
  );

endmodule
