// A small engine for tests. It takes two 16-bit values a word, and gives their sum plus an offset.
module offset_engine #(
    parameter STEP = 1
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        control_valid,
    output wire        control_ready,
    input  wire [15:0] control_index,
    input  wire [15:0] control_value,
    input  wire [15:0] status_index,
    output wire [15:0] status_value,
    input  wire        s_valid,
    output wire        s_ready,
    input  wire [31:0] s_data,
    output wire        m_valid,
    input  wire        m_ready,
    output wire [23:0] m_data,
    output wire        busy
);

  `include "offset_registers.vh"

  reg [15:0] offset;

  always @(posedge clk) begin
    if (rst) offset <= 0;
    else if (control_valid && control_index == REGISTER_OFFSET) offset <= control_value;
  end

  assign control_ready = 1'b1;
  assign status_value = status_index == REGISTER_OFFSET ? offset : 16'd0;
  assign s_ready = m_ready;
  assign m_valid = s_valid;
  assign m_data = s_data[15:0] + s_data[31:16] + STEP * offset;
  assign busy = s_valid && m_ready;

endmodule
