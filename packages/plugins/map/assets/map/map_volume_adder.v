// Passes pixels on as 16-bit words, with no latency, and measures them. When the frame has ended,
// it adds four words: the sum of the finite pixels and their number, each low half first.
module map_volume_adder #(
    parameter COUNT_BITS = 21  // at most 23
) (
    input  wire        clk,
    input  wire        rst,      // also between strips
    input  wire        advance,
    input  wire        ended,
    input  wire        s_valid,
    input  wire [ 8:0] s_pixel,
    output wire        m_valid,
    output wire [15:0] m_data,
    output wire        done
);

  localparam [8:0] MINUS_INFINITY = 9'h100;

  reg  [          31:0] volume;
  reg  [COUNT_BITS-1:0] defined;
  reg  [           2:0] words_sent;

  wire [          31:0] pixel = {{23{s_pixel[8]}}, s_pixel};
  wire [          63:0] measures = {{32 - COUNT_BITS{1'b0}}, defined, volume};
  wire                  reports = ended && !s_valid && !done;

  assign done = words_sent[2];
  assign m_valid = s_valid || reports;
  assign m_data = s_valid ? pixel[15:0] : measures[16*words_sent[1:0]+:16];

  always @(posedge clk) begin
    if (advance && s_valid && s_pixel != MINUS_INFINITY) begin
      volume  <= volume + pixel;
      defined <= defined + 1'b1;
    end
    if (advance && reports) words_sent <= words_sent + 1'b1;

    if (rst) begin
      volume     <= 0;
      defined    <= 0;
      words_sent <= 0;
    end
  end

endmodule
