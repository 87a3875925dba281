// Follows each message with its CRC-32, low byte first. No latency.
module crc_appender (
    input  wire       clk,
    input  wire       rst,
    input  wire       s_valid,
    output wire       s_ready,
    input  wire [7:0] s_data,
    input  wire       s_last,
    output wire       m_valid,
    input  wire       m_ready,
    output wire [7:0] m_data,
    output wire       m_last
);

  reg  [ 3:0] trailer_left;  // a bit for each byte
  reg  [31:0] crc;
  wire [31:0] crc_next;

  wire        in_trailer = trailer_left[0];

  // Fed its own low byte, a CRC just shifts right, which brings up the next byte to send.
  crc32_step step (
      .crc     (crc),
      .data    (in_trailer ? crc[7:0] : s_data),
      .crc_next(crc_next)
  );

  assign s_ready = m_ready && !in_trailer;
  assign m_valid = s_valid || in_trailer;
  assign m_data  = in_trailer ? ~crc[7:0] : s_data;
  assign m_last  = in_trailer && !trailer_left[1];

  always @(posedge clk) begin
    if (rst || (m_last && m_ready)) begin
      trailer_left <= 4'b0000;
      crc          <= 32'hffffffff;
    end else if (m_valid && m_ready) begin
      trailer_left <= in_trailer ? trailer_left >> 1 : {4{s_last}};
      crc          <= crc_next;
    end
  end

endmodule
