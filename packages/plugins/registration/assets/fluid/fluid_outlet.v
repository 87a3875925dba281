// A FIFO that asks for a pause while half of it is still free. So the pipelines before it never
// stall, and need no enable: one that reached all their registers would be slow, and hard to route.
module fluid_outlet #(
    parameter BITS = 8
) (
    input  wire            clk,
    input  wire            rst,
    output wire            has_room,  // up to 256 more words may come after it falls
    input  wire            s_valid,
    input  wire [BITS-1:0] s_data,
    output wire            m_valid,
    input  wire            m_ready,
    output wire [BITS-1:0] m_data
);

  localparam ADDRESS_BITS = 9;

  reg  [ADDRESS_BITS-1:0] held;
  /* verilator lint_off UNUSEDSIGNAL */
  wire                    is_always_ready;
  /* verilator lint_on UNUSEDSIGNAL */

  wire                    gives = m_valid && m_ready;

  assign has_room = !held[ADDRESS_BITS-1];

  always @(posedge clk) begin
    if (s_valid && !gives) held <= held + 1'b1;
    if (gives && !s_valid) held <= held - 1'b1;
    if (rst) held <= 0;
  end

  commit_fifo #(
      .DATA_BITS   (BITS),
      .ADDRESS_BITS(ADDRESS_BITS)
  ) words (
      .clk    (clk),
      .rst    (rst),
      .s_valid(s_valid),
      .s_ready(is_always_ready),
      .s_data (s_data),
      .commit (1'b1),
      .discard(1'b0),
      .m_valid(m_valid),
      .m_ready(m_ready),
      .m_data (m_data)
  );

endmodule
