// Resamples a window bilinearly, at any scale. Before each row of samples it takes the source rows
// that it lacks, which are none, one or two, so a row is sent at most once and one that no sample
// touches is never sent. A sample a clock, latency 3. Positions have 16 fraction bits.
module patch_engine #(
    parameter ADDRESS_BITS = 10  // of a source row; at most 16
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        control_valid,
    output wire        control_ready,
    input  wire [15:0] control_index,
    input  wire [15:0] control_value,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [15:0] status_index,
    /* verilator lint_on UNUSEDSIGNAL */
    output wire [15:0] status_value,
    input  wire        s_valid,
    output wire        s_ready,
    input  wire [ 7:0] s_data,
    output wire        m_valid,
    input  wire        m_ready,
    output wire [ 7:0] m_data,
    output wire        busy
);

  `include "patch_registers.vh"

  reg  [ ADDRESS_BITS-1:0] last_source_column;
  reg  [             15:0] last_column;
  reg  [             15:0] last_row;
  reg  [             15:0] start_x;
  reg  [             15:0] start_y;
  reg  [ADDRESS_BITS+15:0] step_x;
  reg  [             17:0] step_y;  // no more than two new rows are ever needed

  reg  [             15:0] column;
  reg  [             15:0] row;
  reg  [ADDRESS_BITS+15:0] x;
  reg  [             15:0] y;
  reg  [              1:0] rows_lacking;
  reg  [              2:0] occupied;

  // A suffix is the stage that a signal belongs to.
  reg  [              7:0] across_1;
  reg  [              7:0] down_1;
  reg  [              7:0] down_2;
  wire [             15:0] upper_1;
  wire [             15:0] lower_1;
  wire [             15:0] upper_2;
  wire [             15:0] lower_2;
  /* verilator lint_off UNUSEDSIGNAL */
  wire [             23:0] sample_3;
  /* verilator lint_on UNUSEDSIGNAL */

  wire                     advance = !m_valid || m_ready;
  wire                     loads = s_valid && s_ready;
  wire                     samples = rows_lacking == 0 && advance;
  wire                     ends_source_row;
  wire [             17:0] next_y = {2'd0, y} + step_y;

  assign s_ready = rows_lacking != 0;
  assign control_ready = s_ready && row == 0;
  assign status_value = 0;
  assign m_valid = occupied[2];
  assign m_data = sample_3[23:16] + {7'd0, sample_3[15]};
  assign busy = loads || samples || (advance && occupied != 0);

  always @(posedge clk) begin
    if (control_valid && control_ready) begin
      case (control_index)
        REGISTER_LAST_SOURCE_COLUMN: last_source_column <= control_value[ADDRESS_BITS-1:0];
        REGISTER_LAST_COLUMN:        last_column <= control_value;
        REGISTER_LAST_ROW:           last_row <= control_value;
        REGISTER_START_X:            start_x <= control_value;
        REGISTER_STEP_X:             step_x[16+:ADDRESS_BITS] <= control_value[ADDRESS_BITS-1:0];
        REGISTER_STEP_X_FRACTION:    step_x[15:0] <= control_value;
        REGISTER_START_Y:            start_y <= control_value;
        REGISTER_STEP_Y:             step_y[17:16] <= control_value > 1 ? 2'd2 : control_value[1:0];
        REGISTER_STEP_Y_FRACTION:    step_y[15:0] <= control_value;
        default:                     ;
      endcase
    end
  end

  always @(posedge clk) begin
    if (loads) begin
      x <= {{ADDRESS_BITS{1'b0}}, start_x};
      if (row == 0) y <= start_y;
      if (ends_source_row) rows_lacking <= rows_lacking - 1'b1;
    end

    if (samples && column != last_column) begin
      column <= column + 1'b1;
      x      <= x + step_x;
    end else if (samples) begin
      column       <= 0;
      x            <= {{ADDRESS_BITS{1'b0}}, start_x};
      y            <= next_y[15:0];
      row          <= row == last_row ? 16'd0 : row + 1'b1;
      rows_lacking <= row == last_row || next_y[17] ? 2'd2 : next_y[17:16];
    end

    if (advance) begin
      occupied <= {occupied[1:0], samples};
      across_1 <= x[15:8];
      down_1   <= y[15:8];
      down_2   <= down_1;
    end

    if (rst) begin
      column       <= 0;
      row          <= 0;
      rows_lacking <= 2'd2;
      occupied     <= 0;
    end
  end

  patch_lines #(
      .ADDRESS_BITS(ADDRESS_BITS)
  ) lines (
      .clk        (clk),
      .rst        (rst),
      .last_column(last_source_column),
      .writes     (loads),
      .pixel      (s_data),
      .ends_row   (ends_source_row),
      .reads      (samples),
      .address    (x[16+:ADDRESS_BITS]),
      .upper      (upper_1),
      .lower      (lower_1)
  );

  patch_blend along_upper (
      .clk    (clk),
      .advance(advance),
      .first  (upper_1[7:0]),
      .second (upper_1[15:8]),
      .weight (across_1),
      .blend  (upper_2)
  );

  patch_blend along_lower (
      .clk    (clk),
      .advance(advance),
      .first  (lower_1[7:0]),
      .second (lower_1[15:8]),
      .weight (across_1),
      .blend  (lower_2)
  );

  patch_blend #(
      .BITS(16)
  ) between (
      .clk    (clk),
      .advance(advance),
      .first  (upper_2),
      .second (lower_2),
      .weight (down_2),
      .blend  (sample_3)
  );

endmodule
