// An ALU in the stream of beats, with its choice of operand. Latency 2.
module map_alu_slot (
    input  wire       clk,
    input  wire       rst,
    input  wire       advance,
    input  wire [3:0] code,
    input  wire       takes_bus,
    input  wire [8:0] constant,
    input  wire       s_valid,
    input  wire       s_present,
    input  wire [8:0] s_pixel,
    input  wire [8:0] s_bus,
    output wire       m_valid,
    output wire       m_present,
    output reg  [8:0] m_pixel,
    output wire [8:0] m_bus
);

  reg  [8:0] a;
  reg  [8:0] b;
  wire [8:0] result;

  map_alu alu (
      .code  (code),
      .a     (a),
      .b     (b),
      .result(result)
  );

  always @(posedge clk) begin
    if (advance) begin
      a       <= s_pixel;
      b       <= takes_bus ? s_bus : constant;
      m_pixel <= result;
    end
  end

  map_delay #(
      .BITS  (10),
      .CLOCKS(2)
  ) beside (
      .clk    (clk),
      .rst    (rst),
      .advance(advance),
      .s_valid(s_valid),
      .s_data ({s_present, s_bus}),
      .m_valid(m_valid),
      .m_data ({m_present, m_bus})
  );

endmodule
