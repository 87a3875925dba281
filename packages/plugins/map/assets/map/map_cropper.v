// Passes on the pixels of the frame that the host keeps, and tells when the frame has ended.
module map_cropper #(
    parameter COLUMN_BITS = 9,
    parameter ROW_BITS    = 12
) (
    input  wire                   clk,
    input  wire                   rst,                // also between strips
    input  wire                   advance,
    input  wire [COLUMN_BITS-1:0] last_column,
    input  wire [   ROW_BITS-1:0] last_row,
    input  wire [COLUMN_BITS-1:0] first_kept_column,
    input  wire [COLUMN_BITS-1:0] last_kept_column,
    input  wire [   ROW_BITS-1:0] first_kept_row,
    input  wire [   ROW_BITS-1:0] last_kept_row,
    input  wire                   s_valid,
    input  wire [            8:0] s_pixel,
    output reg                    m_valid,
    output reg  [            8:0] m_pixel,
    output reg                    ended               // rises with the last pixel's m_valid
);

  reg  [COLUMN_BITS-1:0] column;
  reg  [   ROW_BITS-1:0] row;

  wire                   ends_row = column == last_column;
  wire                   keeps_column = column >= first_kept_column && column <= last_kept_column;
  wire                   keeps_row = row >= first_kept_row && row <= last_kept_row;

  always @(posedge clk) begin
    if (advance) begin
      m_valid <= s_valid && keeps_column && keeps_row;
      m_pixel <= s_pixel;
    end

    if (advance && s_valid) begin
      column <= ends_row ? 0 : column + 1'b1;
      if (ends_row) row <= row + 1'b1;
      if (ends_row && row == last_row) ended <= 1'b1;
    end

    if (rst) begin
      m_valid <= 1'b0;
      column  <= 0;
      row     <= 0;
      ended   <= 1'b0;
    end
  end

endmodule
