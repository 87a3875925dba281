// Chained stages of Rubin's Morphological Array Processor, with blanking after Insalaco's controller.
// The whole pipeline moves on `advance`, and stands still while the output is stalled.
module map_engine #(
    parameter STAGES      = 1,
    parameter COLUMN_BITS = 9,  // of a strip's width; at most 11
    parameter COLUMNS     = 7   // of the window, with adders of their own: 7, or 1
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        control_valid,
    output wire        control_ready,
    input  wire [15:0] control_index,
    input  wire [15:0] control_value,
    input  wire [15:0] status_index,
    output wire [15:0] status_value,
    input  wire        s_valid,
    output wire        s_ready,
    input  wire [23:0] s_data,
    output wire        m_valid,
    input  wire        m_ready,
    output wire [15:0] m_data,
    output wire        busy
);

  `include "map_registers.vh"

  localparam ROW_BITS = 12;
  localparam WORD_BITS = COLUMN_BITS + ROW_BITS;

  reg  idle;
  wire advance;
  wire starved;
  wire done;

  // A control word is held for a clock, since it has far to go.
  reg        write;
  reg [15:0] index;
  reg [15:0] value;
  reg        start;

  wire       is_weight = (control_index & ~16'h00fc) == REGISTER_WEIGHT;

  assign control_ready = (idle && !start) || is_weight;
  assign busy = start || (!idle && advance && !starved);
  // As on the original: bit 6 is "ready for the next instruction", and bit 7 "done".
  assign status_value = status_index == REGISTER_STATUS ? {8'd0, idle && !m_valid, idle, 6'd0} : 0;

  always @(posedge clk) begin
    write <= control_valid && control_ready;
    start <= control_valid && control_ready && control_index == REGISTER_START;
    index <= control_index;
    value <= control_value;
    if (done) idle <= 1'b1;
    if (start) idle <= 1'b0;

    if (rst) begin
      start <= 1'b0;
      idle  <= 1'b1;
    end
  end

  reg [COLUMN_BITS-1:0] last_column;
  reg [   ROW_BITS-1:0] last_row;
  reg [COLUMN_BITS-1:0] first_kept_column;
  reg [COLUMN_BITS-1:0] last_kept_column;
  reg [   ROW_BITS-1:0] first_kept_row;
  reg [   ROW_BITS-1:0] last_kept_row;
  reg [  WORD_BITS-1:0] words;

  always @(posedge clk) begin
    if (write) begin
      case (index)
        REGISTER_LAST_COLUMN:       last_column <= value[COLUMN_BITS-1:0];
        REGISTER_LAST_ROW:          last_row <= value[ROW_BITS-1:0];
        REGISTER_FIRST_KEPT_COLUMN: first_kept_column <= value[COLUMN_BITS-1:0];
        REGISTER_LAST_KEPT_COLUMN:  last_kept_column <= value[COLUMN_BITS-1:0];
        REGISTER_FIRST_KEPT_ROW:    first_kept_row <= value[ROW_BITS-1:0];
        REGISTER_LAST_KEPT_ROW:     last_kept_row <= value[ROW_BITS-1:0];
        REGISTER_WORDS_LOW:         words[15:0] <= value;
        REGISTER_WORDS_HIGH:        words[WORD_BITS-1:16] <= value[WORD_BITS-17:0];
        default:                    ;
      endcase
    end
  end

  // The beats before each stage, and after the last.
  wire [    STAGES:0] valid;
  wire [    STAGES:0] present;
  wire [9*STAGES+8:0] pixel;
  wire [9*STAGES+8:0] bus;
  wire                unused = &{s_data[23:18], bus[9*STAGES+:9]};

  map_feeder #(
      .COLUMN_BITS    (COLUMN_BITS),
      .ROW_BITS       (ROW_BITS),
      .CLOCKS_PER_BEAT(7 / COLUMNS)
  ) feeder (
      .clk        (clk),
      .rst        (idle),
      .advance    (advance),
      .last_column(last_column),
      .last_row   (last_row),
      .words      (words),
      .starved    (starved),
      .s_valid    (s_valid),
      .s_ready    (s_ready),
      .s_data     (s_data[17:0]),
      .m_valid    (valid[0]),
      .m_present  (present[0]),
      .m_pixel    (pixel[0+:9]),
      .m_bus      (bus[0+:9])
  );

  genvar number;
  generate
    for (number = 0; number < STAGES; number = number + 1) begin : stages
      map_stage #(
          .NUMBER     (number),
          .COLUMN_BITS(COLUMN_BITS),
          .COLUMNS    (COLUMNS)
      ) stage (
          .clk          (clk),
          .rst          (idle),
          .advance      (advance),
          .control_write(write),
          .control_index(index),
          .control_value(value[12:0]),
          .last_column  (last_column),
          .s_valid      (valid[number]),
          .s_present    (present[number]),
          .s_pixel      (pixel[9*number+:9]),
          .s_bus        (bus[9*number+:9]),
          .m_valid      (valid[number+1]),
          .m_present    (present[number+1]),
          .m_pixel      (pixel[9*(number+1)+:9]),
          .m_bus        (bus[9*(number+1)+:9])
      );
    end
  endgenerate

  wire       kept_valid;
  wire [8:0] kept_pixel;
  wire       ended;

  map_cropper #(
      .COLUMN_BITS(COLUMN_BITS),
      .ROW_BITS   (ROW_BITS)
  ) cropper (
      .clk              (clk),
      .rst              (idle),
      .advance          (advance),
      .last_column      (last_column),
      .last_row         (last_row),
      .first_kept_column(first_kept_column),
      .last_kept_column (last_kept_column),
      .first_kept_row   (first_kept_row),
      .last_kept_row    (last_kept_row),
      .s_valid          (valid[STAGES] && present[STAGES]),
      .s_pixel          (pixel[9*STAGES+:9]),
      .m_valid          (kept_valid),
      .m_pixel          (kept_pixel),
      .ended            (ended)
  );

  wire        word_valid;
  wire [15:0] word;

  map_volume_adder #(
      .COUNT_BITS(WORD_BITS)
  ) volume_adder (
      .clk    (clk),
      .rst    (idle),
      .advance(advance),
      .ended  (ended),
      .s_valid(kept_valid),
      .s_pixel(kept_pixel),
      .m_valid(word_valid),
      .m_data (word),
      .done   (done)
  );

  skid_buffer #(
      .DATA_BITS(16)
  ) output_buffer (
      .clk    (clk),
      .rst    (rst),
      .s_valid(word_valid && !idle),
      .s_ready(advance),
      .s_data (word),
      .m_valid(m_valid),
      .m_ready(m_ready),
      .m_data (m_data)
  );

endmodule
