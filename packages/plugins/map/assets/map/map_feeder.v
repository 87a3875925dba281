// Makes the beats of a strip: one for each input word, and then empty ones to push the frame out.
// The first words hold the frame's pixels. Any others only bring the rest of bus X2.
module map_feeder #(
    parameter COLUMN_BITS     = 9,
    parameter ROW_BITS        = 12,
    parameter CLOCKS_PER_BEAT = 1
) (
    input  wire                            clk,
    input  wire                            rst,          // also between strips
    input  wire                            advance,
    input  wire [         COLUMN_BITS-1:0] last_column,
    input  wire [            ROW_BITS-1:0] last_row,
    input  wire [COLUMN_BITS+ROW_BITS-1:0] words,
    output wire                            starved,
    input  wire                            s_valid,
    output wire                            s_ready,
    input  wire [                    17:0] s_data,
    output reg                             m_valid,
    output reg                             m_present,
    output reg  [                     8:0] m_pixel,
    output reg  [                     8:0] m_bus
);

  localparam [2:0] REST = CLOCKS_PER_BEAT[2:0] - 3'd1;

  reg  [COLUMN_BITS+ROW_BITS-1:0] words_left;
  reg                             wants_word;
  reg  [         COLUMN_BITS-1:0] column;
  reg  [            ROW_BITS-1:0] row;
  reg                             in_frame;
  reg  [                     2:0] resting;

  wire                            due = !rst && advance && resting == 0;
  wire                            beat = due && (s_valid || !wants_word);
  wire                            ends_row = column == last_column;

  assign s_ready = due && wants_word;
  assign starved = s_ready && !s_valid;

  always @(posedge clk) begin
    if (advance) begin
      m_valid          <= beat;
      m_present        <= in_frame;
      {m_bus, m_pixel} <= s_data;
      if (resting != 0) resting <= resting - 1'b1;
    end

    if (beat) begin
      // A line buffer of one pixel needs a clock between its write and its read.
      resting    <= REST == 0 ? {2'b00, last_column == 0} : REST;
      words_left <= words_left - 1'b1;
      column     <= ends_row ? 0 : column + 1'b1;
      if (words_left == 1) wants_word <= 1'b0;
      if (ends_row) row <= row + 1'b1;
      if (ends_row && row == last_row) in_frame <= 1'b0;
    end

    if (rst) begin
      m_valid    <= 1'b0;
      words_left <= words;
      wants_word <= 1'b1;
      column     <= 0;
      row        <= 0;
      in_frame   <= 1'b1;
      resting    <= 0;
    end
  end

endmodule
