// Block RAM with one port for writing and one for reading. Latency 1.
module conv_memory #(
    parameter DATA_BITS    = 64,
    parameter ADDRESS_BITS = 9
) (
    input  wire                    clk,
    input  wire                    writes,
    input  wire [ADDRESS_BITS-1:0] write_address,
    input  wire [   DATA_BITS-1:0] write_data,
    input  wire                    reads,
    input  wire [ADDRESS_BITS-1:0] read_address,
    output reg  [   DATA_BITS-1:0] read_data
);

  // A word that is read in the clock that writes it is never used.
  (* no_rw_check *)
  reg [DATA_BITS-1:0] memory[0:2**ADDRESS_BITS-1];

  always @(posedge clk) begin
    if (writes) memory[write_address] <= write_data;
    if (reads) read_data <= memory[read_address];
  end

endmodule
