// Checks and removes the CRC-32 that ends each frame. Which four bytes are the last is known only
// at the end, so every byte is held back until four more have come. Empty frames vanish.
module crc_checker (
    input  wire       clk,
    input  wire       rst,
    input  wire       s_valid,
    input  wire [7:0] s_data,
    input  wire       s_end,
    output reg        m_valid,
    output reg  [7:0] m_data,
    output reg        m_end,
    output reg        m_intact  // with m_end
);

  // What the register holds after any message followed by its own CRC.
  localparam [31:0] RESIDUE = 32'hdebb20e3;

  reg  [31:0] held;
  reg  [ 3:0] held_valid;
  reg  [31:0] crc;
  wire [31:0] crc_next;

  crc32_step step (
      .crc     (crc),
      .data    (s_data),
      .crc_next(crc_next)
  );

  always @(posedge clk) begin
    m_valid  <= s_valid && held_valid[0];
    m_data   <= held[7:0];
    m_end    <= s_end && held_valid[3];
    m_intact <= crc == RESIDUE && held_valid[0];

    if (s_valid) held <= {s_data, held[31:8]};

    if (rst || s_end) begin
      held_valid <= 4'b0000;
      crc        <= 32'hffffffff;
    end else if (s_valid) begin
      held_valid <= {1'b1, held_valid[3:1]};
      crc        <= crc_next;
    end
  end

endmodule
