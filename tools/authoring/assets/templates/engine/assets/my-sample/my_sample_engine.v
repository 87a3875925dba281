// Running sums along rows, behind Stripline's standard engine port.
module my_sample_engine (
    input  wire        clk,
    input  wire        rst,
    // Control words
    input  wire        control_valid,
    output wire        control_ready,
    input  wire [15:0] control_index,
    input  wire [15:0] control_value,
    // Registers, read back by "board peek"
    input  wire [15:0] status_index,
    output wire [15:0] status_value,
    // Pixels in
    input  wire        s_valid,
    output wire        s_ready,
    input  wire [ 7:0] s_data,
    // Sums out. Each holds until it is taken.
    output reg         m_valid,
    input  wire        m_ready,
    output reg  [31:0] m_data,
    output wire        busy
);

  `include "my_sample_registers.vh"

  reg  [15:0] width;
  reg  [15:0] column;

  wire        takes_pixel = s_valid && s_ready;
  wire [15:0] next_column = column + 16'd1;
  wire [31:0] sum_so_far = column == 0 ? 32'd0 : m_data;

  assign control_ready = 1'b1;
  assign status_value = status_index == REGISTER_WIDTH ? width : 16'd0;
  assign s_ready = !m_valid || m_ready;
  assign busy = takes_pixel;

  always @(posedge clk) begin
    if (control_valid && control_index == REGISTER_WIDTH) width <= control_value;
    if (m_ready) m_valid <= 1'b0;
    if (takes_pixel) begin
      m_valid <= 1'b1;
      m_data  <= sum_so_far + {24'd0, s_data};
      column  <= next_column == width ? 16'd0 : next_column;
    end
    if (rst) begin
      width   <= 16'd0;
      column  <= 16'd0;
      m_valid <= 1'b0;
    end
  end

endmodule
