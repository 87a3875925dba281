// Advances a CRC-32 (IEEE 802.3, as in zlib) by one byte. Start from all ones; send the inverse.
module crc32_step (
    input  wire [31:0] crc,
    input  wire [ 7:0] data,
    output reg  [31:0] crc_next
);

  localparam [31:0] REFLECTED_POLYNOMIAL = 32'hedb88320;

  integer position;

  always @* begin
    crc_next = crc ^ {24'd0, data};
    for (position = 0; position < 8; position = position + 1) begin
      crc_next = (crc_next >> 1) ^ (REFLECTED_POLYNOMIAL & {32{crc_next[0]}});
    end
  end

endmodule
