// Carries a beat's other fields beside a pipeline. A reset clears its valid flags.
module map_delay #(
    parameter BITS   = 1,
    parameter CLOCKS = 1
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            advance,
    input  wire            s_valid,
    input  wire [BITS-1:0] s_data,
    output wire            m_valid,
    output wire [BITS-1:0] m_data
);

  reg  [         CLOCKS-1:0] valid;
  reg  [    BITS*CLOCKS-1:0] data;
  wire [           CLOCKS:0] valid_taps = {valid, s_valid};
  wire [BITS*(CLOCKS+1)-1:0] data_taps = {data, s_data};

  always @(posedge clk) begin
    if (advance) begin
      valid <= valid_taps[CLOCKS-1:0];
      data  <= data_taps[BITS*CLOCKS-1:0];
    end
    if (rst) valid <= 0;
  end

  assign m_valid = valid_taps[CLOCKS];
  assign m_data  = data_taps[BITS*CLOCKS+:BITS];

endmodule
