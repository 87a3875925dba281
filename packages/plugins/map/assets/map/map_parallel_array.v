// All 49 adders, at a beat per clock. Latency 5.
//
// It is in transposed form, and so holds no window of pixels. Each column of pixels meets all seven
// columns of weights at once, and what it scores in each goes to a different centre.
module map_parallel_array #(
    parameter CARRIED_BITS = 1
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire                    advance,
    input  wire                    maximum,
    input  wire                    ignores_border,
    input  wire [           440:0] weights,
    input  wire                    s_valid,
    input  wire [            62:0] s_pixels,
    input  wire [             6:0] s_blank_rows,
    input  wire [             6:0] s_blank_columns,
    input  wire [CARRIED_BITS-1:0] s_carried,
    output wire                    m_valid,
    output wire [            10:0] m_score,          // of the centre three beats back
    output wire [CARRIED_BITS-1:0] m_carried
);

  wire                    scored;
  wire [CARRIED_BITS-1:0] scored_carried;

  map_delay #(
      .BITS  (CARRIED_BITS),
      .CLOCKS(4)
  ) beside_columns (
      .clk    (clk),
      .rst    (rst),
      .advance(advance),
      .s_valid(s_valid),
      .s_data (s_carried),
      .m_valid(scored),
      .m_data (scored_carried)
  );

  map_delay #(
      .BITS(CARRIED_BITS)
  ) beside_relay (
      .clk    (clk),
      .rst    (rst),
      .advance(advance),
      .s_valid(scored),
      .s_data (scored_carried),
      .m_valid(m_valid),
      .m_data (m_carried)
  );

  // Entry n is a centre's best score over the window's first n columns.
  wire [11*8-1:0] relay;

  assign relay[0+:11] = 11'd0;
  assign m_score = relay[11*7+:11];

  genvar index;
  generate
    for (index = 0; index < 7; index = index + 1) begin : columns
      wire [10:0] best;

      map_column column (
          .clk           (clk),
          .advance       (advance),
          .maximum       (maximum),
          .ignores_border(ignores_border),
          .outside       (s_blank_rows | {7{s_blank_columns[index]}}),
          .pixels        (s_pixels),
          .weights       (weights[63*index+:63]),
          .best          (best)
      );

      map_comparator comparator (
          .clk    (clk),
          .advance(advance && scored),
          .a      (relay[11*index+:11]),
          .b      (best),
          .higher (relay[11*(index+1)+:11])
      );
    end
  endgenerate

endmodule
