// Keeps the higher of two scores. Latency 1.
module map_comparator (
    input  wire        clk,
    input  wire        advance,
    input  wire [10:0] a,
    input  wire [10:0] b,
    output reg  [10:0] higher
);

  // Once the top bit is set, the others no longer matter.
  always @(posedge clk) begin
    if (advance) higher <= {a[10] || b[10], a[9:0] > b[9:0] ? a[9:0] : b[9:0]};
  end

endmodule
