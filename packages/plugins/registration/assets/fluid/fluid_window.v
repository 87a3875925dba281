// The part of the moving volume that a tile can reach. A voxel's bank is the parity of its z, y and
// x, so the eight around any point lie in eight banks and are read in one clock. Latency 3.
module fluid_window #(
    parameter ADDRESS_BITS = 12
) (
    input  wire                    clk,
    input  wire                    rewinds,
    input  wire                    loads,
    input  wire [        8*18-1:0] block,        // 2 x 2 x 2 voxels
    input  wire [ADDRESS_BITS-1:0] row_pitch,    // in blocks
    input  wire [ADDRESS_BITS-1:0] slice_pitch,
    input  wire [  ADDRESS_BITS:0] x,
    input  wire [  ADDRESS_BITS:0] y,
    input  wire [  ADDRESS_BITS:0] z,
    output wire [        8*18-1:0] corners       // by bank
);

  localparam [ADDRESS_BITS-1:0] NONE = 0;
  localparam [ADDRESS_BITS-1:0] ONE = 1;

  reg [ADDRESS_BITS-1:0] loaded;
  // A suffix is the stage that a signal belongs to.
  reg [ADDRESS_BITS-1:0] base_1;
  reg [             2:0] is_odd_1;

  always @(posedge clk) begin
    if (loads) loaded <= loaded + 1'b1;
    if (rewinds) loaded <= 0;

    base_1   <= x[ADDRESS_BITS:1] + y[ADDRESS_BITS:1] * row_pitch + z[ADDRESS_BITS:1] * slice_pitch;
    is_odd_1 <= {z[0], y[0], x[0]};
  end

  genvar i;
  generate
    for (i = 0; i < 8; i = i + 1) begin : bank
      localparam [2:0] PARITY = i;

      // What is read while the window loads is never used.
      (* no_rw_check *)
      reg  [            17:0] memory    [0:2**ADDRESS_BITS-1];
      reg  [ADDRESS_BITS-1:0] address_2;
      reg  [            17:0] corner_3;

      // After an odd voxel, the even one is in the next block.
      wire [             2:0] is_next = is_odd_1 & ~PARITY;
      wire [ADDRESS_BITS-1:0] across = is_next[0] ? ONE : NONE;
      wire [ADDRESS_BITS-1:0] down = is_next[1] ? row_pitch : NONE;
      wire [ADDRESS_BITS-1:0] deeper = is_next[2] ? slice_pitch : NONE;

      assign corners[18*i+:18] = corner_3;

      always @(posedge clk) begin
        if (loads) memory[loaded] <= block[18*i+:18];
        address_2 <= base_1 + across + down + deeper;
        corner_3  <= memory[address_2];
      end
    end
  endgenerate

endmodule
