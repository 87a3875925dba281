// A table that the host writes 16 bits at a time, and the engine reads an entry at a time. Latency 1.
module paprica_table #(
    parameter ADDRESS_BITS = 8,
    parameter PARTS        = 4   // the values in an entry; at most 4
) (
    input  wire                    clk,
    input  wire                    write,
    input  wire [ADDRESS_BITS+1:0] write_address,  // the entry, and then the part
    input  wire [            15:0] write_value,
    input  wire [ADDRESS_BITS-1:0] read_address,
    output wire [    16*PARTS-1:0] entry
);

  genvar part;
  generate
    for (part = 0; part < PARTS; part = part + 1) begin : parts
      (* no_rw_check *)
      reg [15:0] values[0:2**ADDRESS_BITS-1];
      reg [15:0] value;

      always @(posedge clk) begin
        if (write && write_address[1:0] == part) begin
          values[write_address[ADDRESS_BITS+1:2]] <= write_value;
        end
        value <= values[read_address];
      end

      assign entry[16*part+:16] = value;
    end
  endgenerate

endmodule
