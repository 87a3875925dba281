// Keeps a word level with the voxel that it belongs to. Latency STAGES.
module fluid_stages #(
    parameter BITS   = 8,
    parameter STAGES = 1
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            s_valid,
    input  wire [BITS-1:0] s_data,
    output wire            m_valid,
    output wire [BITS-1:0] m_data
);

  reg  [         STAGES-1:0] occupied;
  reg  [    BITS*STAGES-1:0] words;

  wire [           STAGES:0] valid_chain = {occupied, s_valid};
  wire [BITS*(STAGES+1)-1:0] word_chain = {words, s_data};

  assign m_valid = valid_chain[STAGES];
  assign m_data  = word_chain[BITS*STAGES+:BITS];

  always @(posedge clk) begin
    occupied <= rst ? {STAGES{1'b0}} : valid_chain[STAGES-1:0];
    words    <= word_chain[BITS*STAGES-1:0];
  end

endmodule
