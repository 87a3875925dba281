// At each step, takes a word and gives the one from `distance` steps before. Latency 1.
module fluid_ring #(
    parameter BITS         = 8,
    parameter ADDRESS_BITS = 6
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire [ADDRESS_BITS-1:0] distance,  // not 0
    input  wire                    steps,
    input  wire [        BITS-1:0] newest,
    output reg  [        BITS-1:0] earlier
);

  // A word is never read in the clock that writes it.
  (* no_rw_check *)
  reg  [        BITS-1:0] memory[0:2**ADDRESS_BITS-1];
  reg  [ADDRESS_BITS-1:0] head;

  wire [ADDRESS_BITS-1:0] tail = head - distance;

  always @(posedge clk) begin
    if (steps) begin
      memory[head] <= newest;
      earlier      <= memory[tail];
      head         <= head + 1'b1;
    end
    if (rst) head <= 0;
  end

endmodule
