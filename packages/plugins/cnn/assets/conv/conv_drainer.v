// Sends out a buffer of finished sums: a byte of every kernel's result in each word, low byte
// first. For upsampling it sends each result several times. A word a clock, latency 8.
// Outputs hold while m_valid && !m_ready.
module conv_drainer #(
    parameter KERNELS  = 4,
    parameter SUM_BITS = 9
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  writes,
    input  wire [          15:0] control_index,
    input  wire [          15:0] control_value,
    input  wire                  loads_channels,
    input  wire [ 8*KERNELS-1:0] channel_bytes,
    output wire                  is_draining,
    output wire                  advance,
    output reg  [  SUM_BITS-1:0] address,
    input  wire [32*KERNELS-1:0] sums_1,
    output wire                  m_valid,
    input  wire                  m_ready,
    output wire [ 8*KERNELS-1:0] m_data
);

  `include "conv_registers.vh"

  reg  [         1:0] last_byte;
  reg  [         7:0] last_copy;
  reg  [        15:0] zero_point;
  reg  [SUM_BITS-1:0] last_address;

  reg                 is_running;
  reg  [         1:0] part;
  reg  [         7:0] copy;

  // Bit n is for stage n.
  reg  [         8:1] occupied;
  reg  [         7:1] odd_parts;
  reg  [         2:1] upper_parts;

  wire                ends_copy = part == last_byte;
  wire                ends_sum = ends_copy && copy == last_copy;

  assign m_valid     = occupied[8];
  assign advance     = !m_valid || m_ready;
  assign is_draining = is_running || occupied != 0;

  always @(posedge clk) begin
    if (advance) begin
      occupied    <= {occupied[7:1], is_running};
      odd_parts   <= {odd_parts[6:1], part[0]};
      upper_parts <= {upper_parts[1], part[1]};
    end

    if (advance && is_running) begin
      part <= ends_copy ? 2'd0 : part + 1'b1;
      if (ends_copy) copy <= ends_sum ? 8'd0 : copy + 1'b1;
      if (ends_sum) address <= address + 1'b1;
      if (ends_sum && address == last_address) is_running <= 1'b0;
    end

    if (writes) begin
      case (control_index)
        REGISTER_LAST_BYTE:  last_byte <= control_value[1:0];
        REGISTER_LAST_COPY:  last_copy <= control_value[7:0];
        REGISTER_ZERO_POINT: zero_point <= control_value;
        REGISTER_DRAIN: begin
          last_address <= control_value[SUM_BITS-1:0];
          address      <= 0;
          is_running   <= 1'b1;
        end
        default:             ;
      endcase
    end

    if (rst) begin
      is_running <= 1'b0;
      occupied   <= 0;
      part       <= 0;
      copy       <= 0;
    end
  end

  genvar kernel;
  generate
    for (kernel = 0; kernel < KERNELS; kernel = kernel + 1) begin : channels
      conv_rescaler rescaler (
          .clk         (clk),
          .loads       (loads_channels),
          .channel_byte(channel_bytes[8*kernel+:8]),
          .advance     (advance),
          .last_byte   (last_byte),
          .zero_point  (zero_point),
          .sum_1       (sums_1[32*kernel+:32]),
          .part_2      ({upper_parts[2], odd_parts[2]}),
          .is_odd_7    (odd_parts[7]),
          .result_8    (m_data[8*kernel+:8])
      );
    end
  endgenerate

endmodule
