// The maximum of the last k pixels, in three comparisons and with no line memory (Clienti, Bilodeau and
// Beucher, "An Efficient Hardware Architecture without Line Memories for Morphological Image
// Processing"). The stream is cut into blocks of k. A window is the end of one block and the start of
// the next, so its maximum joins a backward and a forward scan. The backward scan is a forward one
// between two mirrors. Latency k + 5 steps.
module morphology_running #(
    parameter LENGTH_BITS = 10
) (
    input  wire                   clk,
    input  wire                   restart,
    input  wire                   step,
    input  wire [LENGTH_BITS-1:0] last_in_block,  // k - 1
    input  wire [           15:0] pixel,
    output reg  [           15:0] result
);

  // The place in the block, from its start and from its end, with the block's parity on top.
  // The later units are one and two steps behind.
  reg [LENGTH_BITS:0] forward, forward_1, forward_2;
  reg [LENGTH_BITS:0] backward, backward_1, backward_2;

  wire parity = forward[LENGTH_BITS];
  wire ends_block = backward[LENGTH_BITS-1:0] == 0;

  always @(posedge clk) begin
    if (step) begin
      forward  <= ends_block ? {!parity, {LENGTH_BITS{1'b0}}} : forward + 1'b1;
      backward <= ends_block ? {!parity, last_in_block} : backward - 1'b1;
      {forward_2, forward_1}   <= {forward_1, forward};
      {backward_2, backward_1} <= {backward_1, backward};
    end
    if (restart) begin
      forward  <= 0;
      backward <= {1'b0, last_in_block};
    end
  end

  wire [15:0] mirrored, to_block_end, delayed;
  reg  [15:0] from_block_start, mirrored_scan, delayed_1, delayed_2;

  morphology_block_memory #(
      .LENGTH_BITS(LENGTH_BITS)
  ) mirror (
      .clk     (clk),
      .step    (step),
      .write_at(forward),
      .read_at (backward[LENGTH_BITS-1:0]),
      .pixel   (pixel),
      .earlier (mirrored)
  );

  morphology_block_memory #(
      .LENGTH_BITS(LENGTH_BITS)
  ) mirror_back (
      .clk     (clk),
      .step    (step),
      .write_at(forward_2),
      .read_at (backward_2[LENGTH_BITS-1:0]),
      .pixel   (mirrored_scan),
      .earlier (to_block_end)
  );

  morphology_block_memory #(
      .LENGTH_BITS(LENGTH_BITS)
  ) delay (
      .clk     (clk),
      .step    (step),
      .write_at(forward_1),
      .read_at (forward_1[LENGTH_BITS-1:0]),
      .pixel   (from_block_start),
      .earlier (delayed)
  );

  wire unused_parity = backward_2[LENGTH_BITS];

  always @(posedge clk) begin
    if (step) begin
      if (forward[LENGTH_BITS-1:0] == 0 || pixel > from_block_start) from_block_start <= pixel;
      if (forward_1[LENGTH_BITS-1:0] == 0 || mirrored > mirrored_scan) mirrored_scan <= mirrored;
      {delayed_2, delayed_1} <= {delayed_1, delayed};
      result                 <= to_block_end > delayed_2 ? to_block_end : delayed_2;
    end
  end

endmodule
