// The two output buffers. The array accumulates in one while the other is drained. Latency 1.
module conv_buffers #(
    parameter DATA_BITS    = 128,
    parameter ADDRESS_BITS = 9
) (
    input  wire                    clk,
    input  wire                    filling,        // changes only while both sides are idle
    input  wire [ADDRESS_BITS-1:0] fetch_address,
    output wire [   DATA_BITS-1:0] partial_sums,
    input  wire                    stores,
    input  wire [ADDRESS_BITS-1:0] store_address,
    input  wire [   DATA_BITS-1:0] new_sums,
    input  wire                    drains,
    input  wire [ADDRESS_BITS-1:0] drain_address,
    output wire [   DATA_BITS-1:0] finished_sums
);

  wire [DATA_BITS-1:0] sums[0:1];

  assign partial_sums  = filling ? sums[1] : sums[0];
  assign finished_sums = filling ? sums[0] : sums[1];

  genvar side;
  generate
    for (side = 0; side < 2; side = side + 1) begin : buffer
      wire is_filling = filling == side[0];

      conv_memory #(
          .DATA_BITS   (DATA_BITS),
          .ADDRESS_BITS(ADDRESS_BITS)
      ) sum_ram (
          .clk          (clk),
          .writes       (is_filling && stores),
          .write_address(store_address),
          .write_data   (new_sums),
          .reads        (is_filling || drains),
          .read_address (is_filling ? fetch_address : drain_address),
          .read_data    (sums[side])
      );
    end
  endgenerate

endmodule
