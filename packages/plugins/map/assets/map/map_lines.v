// Six line buffers and the blanking. Each pixel leaves as the foot of a column of seven, which
// holds until the next. Latency 2. In a strip one pixel wide, beats must not come back to back.
//
// The frame is the beats that are `present`. Those after it push its last rows out.
module map_lines #(
    parameter COLUMN_BITS = 9
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   advance,
    input  wire [COLUMN_BITS-1:0] last_column,
    input  wire                   s_valid,
    input  wire                   s_present,
    input  wire [            8:0] s_pixel,
    input  wire [            8:0] s_bus,
    output reg                    m_valid,
    output reg                    m_present,       // the centre, three rows and three beats back
    output reg  [           62:0] m_pixels,        // the top row is lowest
    output reg  [            6:0] m_blank_rows,
    output reg  [            6:0] m_blank_columns,
    output reg  [            8:0] m_bus
);

  reg  [COLUMN_BITS-1:0] column;
  reg  [COLUMN_BITS-1:0] columns_left;
  reg                    begun;
  wire                   counts = s_valid && (begun || s_present);

  reg                    read_valid;
  reg                    read_present;
  reg  [COLUMN_BITS-1:0] read_column;
  reg  [            6:0] read_blank_columns;
  reg  [            8:0] read_pixel;
  reg  [            8:0] read_bus;
  reg  [           53:0] read_above;

  (* no_rw_check *)
  reg  [           53:0] lines               [0:2**COLUMN_BITS-1];

  // Window column n serves the centre n - 3 pixels back. It is blank if that is in another row.
  wire [            6:0] blank_columns;

  assign blank_columns[3] = 1'b0;

  genvar distance;
  generate
    for (distance = 1; distance <= 3; distance = distance + 1) begin : sides
      assign blank_columns[3+distance] = column[COLUMN_BITS-1:2] == 0 && column[1:0] < distance;
      assign blank_columns[3-distance] =
          columns_left[COLUMN_BITS-1:2] == 0 && columns_left[1:0] < distance;
    end
  endgenerate

  always @(posedge clk) begin
    if (advance) begin
      read_valid         <= s_valid;
      read_present       <= s_present;
      read_column        <= column;
      read_blank_columns <= blank_columns;
      read_pixel         <= s_pixel;
      read_bus           <= s_bus;
      read_above         <= lines[column];
    end

    if (advance && counts) begin
      begun        <= 1'b1;
      column       <= columns_left == 0 ? 0 : column + 1'b1;
      columns_left <= columns_left == 0 ? last_column : columns_left - 1'b1;
    end

    if (rst) begin
      read_valid   <= 1'b0;
      begun        <= 1'b0;
      column       <= 0;
      columns_left <= last_column;
    end
  end

  wire       starts_row = read_blank_columns[4];
  reg  [1:0] centres_present;

  always @(posedge clk) begin
    if (advance) m_valid <= read_valid;

    if (advance && read_valid) begin
      lines[read_column] <= {read_pixel, read_above[53:9]};
      m_pixels           <= {read_pixel, read_above};
      m_blank_columns    <= read_blank_columns;
      m_bus              <= read_bus;
      if (starts_row) m_blank_rows <= {!read_present, m_blank_rows[6:1]};
      {m_present, centres_present} <= {centres_present, !m_blank_rows[3]};
    end

    if (rst) begin
      m_valid         <= 1'b0;
      m_blank_rows    <= 7'h7f;
      centres_present <= 2'b00;
    end
  end

endmodule
