// Sends each word as bytes, low byte first. The word is taken with its last byte.
module byte_unpacker #(
    parameter BYTES = 2  // 2 or more
) (
    input  wire               clk,
    input  wire               rst,
    input  wire               s_valid,
    output wire               s_ready,
    input  wire [8*BYTES-1:0] s_data,
    output wire               m_valid,
    input  wire               m_ready,
    output wire [        7:0] m_data
);

  localparam POSITION_BITS = $clog2(BYTES);
  localparam LAST = BYTES - 1;

  reg  [POSITION_BITS-1:0] position;

  wire                     is_last = position == LAST[POSITION_BITS-1:0];

  assign s_ready = is_last && m_ready;
  assign m_valid = s_valid;
  assign m_data  = s_data[8*position+:8];

  always @(posedge clk) begin
    if (m_valid && m_ready) position <= is_last ? 0 : position + 1'b1;
    if (rst) position <= 0;
  end

endmodule
