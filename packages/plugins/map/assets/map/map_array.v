// The largest or smallest of 49 sums of a pixel and a weight. The frame leaves three rows and three
// beats later than it came.
module map_array #(
    parameter COLUMN_BITS = 9,
    parameter COLUMNS     = 7   // 7 takes a beat per clock, and 1 a beat in seven
) (
    input  wire                   clk,
    input  wire                   rst,             // between strips; it latches the next window
    input  wire                   advance,
    input  wire                   maximum,
    input  wire                   ignores_border,
    input  wire                   shift_weight,
    input  wire [            8:0] weight,
    input  wire [COLUMN_BITS-1:0] last_column,
    input  wire                   s_valid,
    input  wire                   s_present,
    input  wire [            8:0] s_pixel,
    input  wire [            8:0] s_bus,
    output wire                   m_valid,
    output wire                   m_present,
    output wire [            8:0] m_pixel,
    output wire [            8:0] m_bus
);

  wire                  next_column;
  wire [63*COLUMNS-1:0] weights;

  map_window #(
      .COLUMNS(COLUMNS)
  ) window (
      .clk        (clk),
      .shift      (shift_weight),
      .weight     (weight),
      .latch      (rst),
      .next_column(next_column),
      .weights    (weights)
  );

  wire        valid;
  wire        present;
  wire [62:0] pixels;
  wire [ 6:0] blank_rows;
  wire [ 6:0] blank_columns;
  wire [ 8:0] bus;

  map_lines #(
      .COLUMN_BITS(COLUMN_BITS)
  ) line_buffers (
      .clk            (clk),
      .rst            (rst),
      .advance        (advance),
      .last_column    (last_column),
      .s_valid        (s_valid),
      .s_present      (s_present),
      .s_pixel        (s_pixel),
      .s_bus          (s_bus),
      .m_valid        (valid),
      .m_present      (present),
      .m_pixels       (pixels),
      .m_blank_rows   (blank_rows),
      .m_blank_columns(blank_columns),
      .m_bus          (bus)
  );

  wire [10:0] score;

  generate
    if (COLUMNS == 7) begin : parallel
      assign next_column = 1'b0;

      map_parallel_array #(
          .CARRIED_BITS(10)
      ) adders (
          .clk            (clk),
          .rst            (rst),
          .advance        (advance),
          .maximum        (maximum),
          .ignores_border (ignores_border),
          .weights        (weights),
          .s_valid        (valid),
          .s_pixels       (pixels),
          .s_blank_rows   (blank_rows),
          .s_blank_columns(blank_columns),
          .s_carried      ({present, bus}),
          .m_valid        (m_valid),
          .m_score        (score),
          .m_carried      ({m_present, m_bus})
      );
    end else begin : folded
      map_folded_array #(
          .CARRIED_BITS(10)
      ) adders (
          .clk            (clk),
          .rst            (rst),
          .advance        (advance),
          .maximum        (maximum),
          .ignores_border (ignores_border),
          .weights        (weights),
          .next_column    (next_column),
          .s_valid        (valid),
          .s_pixels       (pixels),
          .s_blank_rows   (blank_rows),
          .s_blank_columns(blank_columns),
          .s_carried      ({present, bus}),
          .m_valid        (m_valid),
          .m_score        (score),
          .m_carried      ({m_present, m_bus})
      );
    end
  endgenerate

  map_winner winner (
      .maximum(maximum),
      .score  (score),
      .pixel  (m_pixel)
  );

endmodule
