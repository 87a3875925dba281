// Fetches each instruction's value and carries it out. Memory and both streams are used in this one
// stage, in program order, so a single-port RAM will do and a load always sees earlier stores.
// An instruction that needs the accumulator waits here for it; nothing later ever stalls.
module pipeline_executor #(
    parameter ADDRESS_BITS = 15
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        valid,
    input  wire [ 3:0] opcode,
    input  wire [ 2:0] source,
    input  wire [31:0] operand,
    input  wire [15:0] weight,
    output wire        advance,
    output wire        waiting,  // for a stream
    input  wire        s_valid,
    output wire        s_ready,
    input  wire [ 7:0] s_data,
    output wire        m_valid,
    input  wire        m_ready,
    output wire [ 7:0] m_data
);

  `include "pipeline_registers.vh"

  reg         fetched_valid;
  reg  [ 3:0] fetched_opcode;
  reg  [15:0] fetched_weight;
  reg  [31:0] fetched_word;
  reg  [31:0] fetched_immediate;
  reg         fetched_from_memory;

  wire [31:0] accumulator;
  wire        accumulator_pending;

  wire        stores = valid && opcode == OPCODE_STORE;
  wire        emits = valid && opcode == OPCODE_EMIT;
  wire        multiplies = valid && opcode == OPCODE_MULTIPLY;
  wire        settled = !fetched_valid && !accumulator_pending;
  wire        interlocked = ((stores || emits) && !settled) || (multiplies && fetched_valid);

  assign s_ready = valid && source == SOURCE_INPUT && !interlocked;
  assign m_valid = emits && settled;
  assign m_data  = accumulator[7:0];
  assign waiting = (s_ready && !s_valid) || (m_valid && !m_ready);
  assign advance = !interlocked && !waiting;

  reg  [            31:0] memory                          [0:(1 << ADDRESS_BITS)-1];
  wire [ADDRESS_BITS-1:0] address = operand[ADDRESS_BITS-1:0];

  always @(posedge clk) begin
    if (stores && settled) memory[address] <= accumulator;
    else fetched_word <= memory[address];
  end

  always @(posedge clk) begin
    fetched_valid       <= valid && advance && !stores && !emits && !rst;
    fetched_opcode      <= opcode;
    fetched_weight      <= weight;
    fetched_immediate   <= source == SOURCE_INPUT ? {24'd0, s_data} : operand;
    fetched_from_memory <= source == SOURCE_RING || source == SOURCE_CELL;
  end

  pipeline_arithmetic arithmetic (
      .clk        (clk),
      .rst        (rst),
      .s_valid    (fetched_valid),
      .s_opcode   (fetched_opcode),
      .s_value    (fetched_from_memory ? fetched_word : fetched_immediate),
      .s_weight   (fetched_weight),
      .accumulator(accumulator),
      .pending    (accumulator_pending)
  );

endmodule
