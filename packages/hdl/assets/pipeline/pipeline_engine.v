// Runs any cluster of a graph over a strip, with one multiplier and an instruction per clock.
// It folds in time the chain of processing engines of FlowPix (Choudhury et al.):
// each segment of its program is one engine, with its line buffers in a shared RAM.
module pipeline_engine #(
    parameter ADDRESS_BITS = 15,  // of the 32-bit RAM; at most 16
    parameter PROGRAM_BITS = 9
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        control_valid,
    output wire        control_ready,
    input  wire [15:0] control_index,
    input  wire [15:0] control_value,
    input  wire [15:0] status_index,
    output reg  [15:0] status_value,
    input  wire        s_valid,
    output wire        s_ready,
    input  wire [ 7:0] s_data,
    output wire        m_valid,
    input  wire        m_ready,
    output wire [ 7:0] m_data,
    output wire        busy
);

  `include "pipeline_registers.vh"

  reg  [15:0] last_column;
  reg  [15:0] last_row;
  reg  [15:0] last_step;
  reg  [15:0] last_instruction;

  wire        running;
  wire        drained;
  wire        waiting;
  wire        control_write = control_valid && control_ready;

  assign control_ready = !running && drained;
  assign busy = !control_ready && !waiting;

  always @(posedge clk) begin
    if (control_write) begin
      if (control_index == REGISTER_LAST_COLUMN) last_column <= control_value;
      if (control_index == REGISTER_LAST_ROW) last_row <= control_value;
      if (control_index == REGISTER_LAST_STEP) last_step <= control_value;
      if (control_index == REGISTER_LAST_INSTRUCTION) last_instruction <= control_value;
    end
  end

  always @* begin
    case (status_index)
      REGISTER_LAST_COLUMN:      status_value = last_column;
      REGISTER_LAST_ROW:         status_value = last_row;
      REGISTER_LAST_STEP:        status_value = last_step;
      REGISTER_LAST_INSTRUCTION: status_value = last_instruction;
      REGISTER_RUN:              status_value = {15'd0, !control_ready};
      default:                   status_value = 16'd0;
    endcase
  end

  wire        advance;
  wire        issued;
  wire [63:0] instruction;
  wire [15:0] column;
  wire [15:0] row;

  pipeline_sequencer #(
      .PROGRAM_BITS(PROGRAM_BITS)
  ) sequencer (
      .clk             (clk),
      .rst             (rst),
      .program_write   (control_write && control_index >= REGISTER_PROGRAM),
      .program_address (control_index[PROGRAM_BITS+1:0]),
      .program_data    (control_value),
      .last_instruction(last_instruction[PROGRAM_BITS-1:0]),
      .last_column     (last_column),
      .last_row        (last_row),
      .last_step       (last_step),
      .start           (control_write && control_index == REGISTER_RUN),
      .running         (running),
      .advance         (advance),
      .valid           (issued),
      .instruction     (instruction),
      .column          (column),
      .row             (row)
  );

  wire        addressed;
  wire [ 3:0] opcode;
  wire [ 2:0] source;
  wire [31:0] operand;
  wire [15:0] weight;

  pipeline_addresser addresser (
      .clk          (clk),
      .rst          (rst),
      .advance      (advance),
      .last_column  (last_column),
      .last_row     (last_row),
      .s_valid      (issued),
      .s_instruction(instruction),
      .s_column     (column),
      .s_row        (row),
      .m_valid      (addressed),
      .m_opcode     (opcode),
      .m_source     (source),
      .m_operand    (operand),
      .m_weight     (weight),
      .empty        (drained)
  );

  pipeline_executor #(
      .ADDRESS_BITS(ADDRESS_BITS)
  ) executor (
      .clk    (clk),
      .rst    (rst),
      .valid  (addressed),
      .opcode (opcode),
      .source (source),
      .operand(operand),
      .weight (weight),
      .advance(advance),
      .waiting(waiting),
      .s_valid(s_valid),
      .s_ready(s_ready),
      .s_data (s_data),
      .m_valid(m_valid),
      .m_ready(m_ready),
      .m_data (m_data)
  );

endmodule
