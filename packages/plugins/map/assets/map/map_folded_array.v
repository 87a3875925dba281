// The parallel array folded onto one column of seven adders, for small chips. A beat takes seven
// clocks, for which its inputs must hold, and meets the window's columns from right to left.
module map_folded_array #(
    parameter CARRIED_BITS = 1
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire                    advance,
    input  wire                    maximum,
    input  wire                    ignores_border,
    input  wire [            62:0] weights,          // the column whose turn it is
    output wire                    next_column,
    input  wire                    s_valid,
    input  wire [            62:0] s_pixels,
    input  wire [             6:0] s_blank_rows,
    input  wire [             6:0] s_blank_columns,
    input  wire [CARRIED_BITS-1:0] s_carried,
    output wire                    m_valid,
    output wire [            10:0] m_score,          // of the centre three beats back
    output reg  [CARRIED_BITS-1:0] m_carried
);

  localparam COLUMN_LATENCY = 4;

  // Bit n is set n clocks after a beat arrives.
  reg  [COLUMN_LATENCY+6:1] later;
  wire [COLUMN_LATENCY+6:0] age = {later, s_valid};
  wire [               6:0] turn = {age[0], age[1], age[2], age[3], age[4], age[5], age[6]};
  wire                      scored = |age[COLUMN_LATENCY+:7];
  wire                      leftmost = age[COLUMN_LATENCY+6];

  assign next_column = advance && |turn;
  assign m_valid = age[COLUMN_LATENCY+1];

  wire [10:0] best;

  map_column column (
      .clk           (clk),
      .advance       (advance),
      .maximum       (maximum),
      .ignores_border(ignores_border),
      .outside       (s_blank_rows | {7{|(s_blank_columns & turn)}}),
      .pixels        (s_pixels),
      .weights       (weights),
      .best          (best)
  );

  // A centre's best score so far comes round again six turns later, for the next column.
  reg [11*5-1:0] relay;

  map_comparator comparator (
      .clk    (clk),
      .advance(advance && scored),
      .a      (leftmost ? 11'd0 : relay[11*4+:11]),
      .b      (best),
      .higher (m_score)
  );

  always @(posedge clk) begin
    if (advance) later <= age[COLUMN_LATENCY+5:0];
    if (advance && scored) relay <= {relay[0+:11*4], m_score};
    if (advance && s_valid) m_carried <= s_carried;
    if (rst) later <= 0;
  end

endmodule
