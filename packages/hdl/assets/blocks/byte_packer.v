// Gathers bytes into words, low byte first. The last byte passes straight through, so a word is
// never left waiting here while later control words overtake it.
module byte_packer #(
    parameter BYTES = 2  // 2 or more
) (
    input  wire               clk,
    input  wire               rst,
    input  wire               s_valid,
    output wire               s_ready,
    input  wire [        7:0] s_data,
    output wire               m_valid,
    input  wire               m_ready,
    output wire [8*BYTES-1:0] m_data
);

  reg  [8*BYTES-9:0] earlier;
  reg  [  BYTES-1:0] position;  // one-hot

  wire               is_last = position[BYTES-1];

  assign s_ready = !is_last || m_ready;
  assign m_valid = s_valid && is_last;
  assign m_data  = {s_data, earlier};

  always @(posedge clk) begin
    if (s_valid && s_ready) begin
      earlier  <= m_data[8*BYTES-1:8];
      position <= {position[BYTES-2:0], is_last};
    end
    if (rst) position <= 1;
  end

endmodule
