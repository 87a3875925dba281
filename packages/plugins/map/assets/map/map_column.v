// Seven adders and their comparison tree: the best score of one column of the window. Latency 4.
module map_column (
    input  wire        clk,
    input  wire        advance,
    input  wire        maximum,
    input  wire        ignores_border,
    input  wire [ 6:0] outside,         // the top row is lowest, here and below
    input  wire [62:0] pixels,
    input  wire [62:0] weights,
    output wire [10:0] best
);

  // A heap: node n is the higher of nodes 2n and 2n + 1. The eighth leaf takes no part.
  wire [11*16-1:11] tree;

  assign tree[11*15+:11] = 11'd0;
  assign best = tree[11+:11];

  genvar row, node;
  generate
    for (row = 0; row < 7; row = row + 1) begin : cells
      wire [10:0] score;
      reg  [10:0] held;

      map_adder adder (
          .maximum       (maximum),
          .ignores_border(ignores_border),
          .outside       (outside[row]),
          .pixel         (pixels[9*row+:9]),
          .weight        (weights[9*row+:9]),
          .score         (score)
      );

      always @(posedge clk) if (advance) held <= score;

      assign tree[11*(8+row)+:11] = held;
    end

    for (node = 1; node < 8; node = node + 1) begin : nodes
      map_comparator comparator (
          .clk    (clk),
          .advance(advance),
          .a      (tree[11*(2*node+1)+:11]),
          .b      (tree[11*(2*node)+:11]),
          .higher (tree[11*node+:11])
      );
    end
  endgenerate

endmodule
