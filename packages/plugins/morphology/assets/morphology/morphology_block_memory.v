// Two blocks of pixels: one fills while the one before is read, in any order. Latency 1 step.
module morphology_block_memory #(
    parameter LENGTH_BITS = 10
) (
    input  wire                   clk,
    input  wire                   step,
    input  wire [  LENGTH_BITS:0] write_at,  // the top bit is the block's parity
    input  wire [LENGTH_BITS-1:0] read_at,
    input  wire [           15:0] pixel,
    output reg  [           15:0] earlier
);

  (* no_rw_check *)
  reg [15:0] blocks[0:(2 << LENGTH_BITS)-1];

  always @(posedge clk) begin
    if (step) begin
      blocks[write_at] <= pixel;
      earlier          <= blocks[{!write_at[LENGTH_BITS], read_at}];
    end
  end

endmodule
