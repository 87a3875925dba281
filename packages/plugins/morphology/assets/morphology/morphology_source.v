// Makes a strip's raster of pixels, from the stream inside a rectangle and from padding outside it.
// It goes on with padding until it is stopped, which flushes the engine.
module morphology_source (
    input  wire        clk,
    input  wire        running,
    input  wire [15:0] last_column,
    input  wire [63:0] rectangle,
    input  wire        is_wide,
    input  wire [15:0] padding,
    input  wire [15:0] complement,
    input  wire        s_valid,
    output wire        s_ready,
    input  wire [ 7:0] s_data,       // low byte first
    output wire        m_valid,
    input  wire        m_ready,
    output wire [15:0] m_data
);

  reg         has_low_byte;
  reg  [ 7:0] low_byte;

  wire        is_inside, has_room, unused_below;
  wire        is_whole = !is_inside || (s_valid && (!is_wide || has_low_byte));
  wire [15:0] sample = is_wide ? {s_data, low_byte} : {8'd0, s_data};

  assign s_ready = running && is_inside && has_room;

  morphology_raster raster (
      .clk        (clk),
      .restart    (!running),
      .step       (is_whole && has_room),
      .last_column(last_column),
      .rectangle  (rectangle),
      .is_inside  (is_inside),
      .is_below   (unused_below)
  );

  always @(posedge clk) begin
    if (s_valid && s_ready) {has_low_byte, low_byte} <= {!is_whole, s_data};
    if (!running) has_low_byte <= 1'b0;
  end

  skid_buffer #(
      .DATA_BITS(16)
  ) slice (
      .clk    (clk),
      .rst    (!running),
      .s_valid(is_whole),
      .s_ready(has_room),
      .s_data ((is_inside ? sample : padding) ^ complement),
      .m_valid(m_valid),
      .m_ready(m_ready),
      .m_data (m_data)
  );

endmodule
