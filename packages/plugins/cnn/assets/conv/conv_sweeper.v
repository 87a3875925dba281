// Orders the array's work, a beat a clock. From the inside out, its loops are: the bytes of an
// input, the columns and rows of the region, the bytes of a weight, the window's columns and rows,
// and the words of input channels. So a block of weights is held while the whole region passes.
// A suffix is the pipeline stage that a signal belongs to.
module conv_sweeper #(
    parameter MAP_BITS    = 12,
    parameter WEIGHT_BITS = 9,
    parameter SUM_BITS    = 9
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   writes,
    input  wire [           15:0] control_index,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [           15:0] control_value,
    /* verilator lint_on UNUSEDSIGNAL */
    output reg                    is_sweeping,
    output reg  [   MAP_BITS-1:0] map_address_1,
    output reg  [WEIGHT_BITS-1:0] weight_address_1,
    output wire                   signed_weights_2,
    output wire                   joins_bytes_5,
    output wire                   raises_6,
    output reg  [   SUM_BITS-1:0] sum_address_6,
    output wire                   clears_7,
    output wire                   accumulates_7,
    output reg  [   SUM_BITS-1:0] sum_address_7,
    output reg                    keeps_largest
);

  `include "conv_registers.vh"

  reg                    has_wide_inputs;
  reg                    has_wide_weights;
  reg                    has_flexible_prefetch;
  reg                    is_strided;
  reg  [            4:0] last_tap;
  reg  [WEIGHT_BITS-1:0] last_word;
  reg  [   SUM_BITS-1:0] last_column;
  reg  [   SUM_BITS-1:0] last_row;

  // What each loop adds to the address as it moves on, with the loops inside it unwound.
  reg  [   MAP_BITS-1:0] column_jump;
  reg  [   MAP_BITS-1:0] row_jump;
  reg  [   MAP_BITS-1:0] line_jump;
  reg  [   MAP_BITS-1:0] word_jump;

  reg                    is_running;
  reg                    rests;
  reg                    is_first_block;
  reg                    input_byte;
  reg  [   SUM_BITS-1:0] column;
  reg  [   SUM_BITS-1:0] row;
  reg                    weight_byte;
  reg  [            4:0] tap_column;
  reg  [            4:0] tap_row;
  reg  [WEIGHT_BITS-1:0] word;
  reg  [   MAP_BITS-1:0] pixel_offset;
  reg  [   MAP_BITS-1:0] tap_address;
  reg  [WEIGHT_BITS-1:0] weight_address;

  // Bit n is for stage n.
  reg  [            7:1] ends_pixels;
  reg  [            7:1] first_blocks;
  reg  [            6:1] weight_bytes;
  reg  [            5:1] input_bytes;
  reg  [            6:1] ends_regions;

  wire                   starts = writes && control_index == REGISTER_SWEEP;
  wire                   beats = is_running && !rests;
  wire                   ends_pixel = beats && input_byte == has_wide_inputs;
  wire                   ends_row = ends_pixel && column == last_column;
  wire                   ends_region = ends_row && row == last_row;
  wire                   ends_tap = ends_region && weight_byte == has_wide_weights;
  wire                   ends_line = ends_tap && tap_column == last_tap;
  wire                   ends_word = ends_line && tap_row == last_tap;
  wire [   MAP_BITS-1:0] pixel_words = {{(MAP_BITS - 2) {1'b0}}, has_wide_inputs, !has_wide_inputs};

  // A fetcher of fixed rate keeps up with one new column a window, and a stride needs more.
  wire                   lacks_column = is_strided && !has_flexible_prefetch;
  // A sum cannot be fetched in the clock that stores it.
  wire                   repeats_sum = last_column == 0 && last_row == 0;

  assign signed_weights_2 = weight_bytes[2] == has_wide_weights;
  assign joins_bytes_5    = input_bytes[5];
  assign raises_6         = weight_bytes[6];
  assign clears_7         = first_blocks[7];
  assign accumulates_7    = ends_pixels[7];

  always @(posedge clk) begin
    if (writes) begin
      case (control_index)
        REGISTER_MODE: begin
          has_wide_inputs       <= control_value[FIELD_WIDE_INPUTS_LOW];
          has_wide_weights      <= control_value[FIELD_WIDE_WEIGHTS_LOW];
          has_flexible_prefetch <= control_value[FIELD_FLEXIBLE_PREFETCH_LOW];
          is_strided            <= control_value[FIELD_STRIDED_LOW];
          keeps_largest         <= control_value[FIELD_POOLS_LOW];
        end
        REGISTER_LAST_TAP:    last_tap <= control_value[4:0];
        REGISTER_LAST_WORD:   last_word <= control_value[WEIGHT_BITS-1:0];
        REGISTER_LAST_COLUMN: last_column <= control_value[SUM_BITS-1:0];
        REGISTER_LAST_ROW:    last_row <= control_value[SUM_BITS-1:0];
        REGISTER_COLUMN_JUMP: column_jump <= control_value[MAP_BITS-1:0];
        REGISTER_ROW_JUMP:    row_jump <= control_value[MAP_BITS-1:0];
        REGISTER_LINE_JUMP:   line_jump <= control_value[MAP_BITS-1:0];
        REGISTER_WORD_JUMP:   word_jump <= control_value[MAP_BITS-1:0];
        default:              ;
      endcase
    end
  end

  always @(posedge clk) begin
    rests <= ends_pixel && (lacks_column || repeats_sum);
    if (beats) input_byte <= !ends_pixel;

    if (ends_pixel) begin
      column       <= ends_row ? 0 : column + 1'b1;
      pixel_offset <= ends_region ? 0 : pixel_offset + (ends_row ? row_jump : column_jump);
    end
    if (ends_row) row <= ends_region ? 0 : row + 1'b1;

    if (ends_region) begin
      is_first_block <= 1'b0;
      weight_byte    <= !ends_tap;
      if (!keeps_largest) weight_address <= weight_address + 1'b1;
    end

    if (ends_tap) begin
      tap_column  <= ends_line ? 5'd0 : tap_column + 1'b1;
      tap_address <= tap_address + (ends_word ? word_jump : ends_line ? line_jump : pixel_words);
    end
    if (ends_line) tap_row <= ends_word ? 5'd0 : tap_row + 1'b1;

    if (ends_word) begin
      word <= word + 1'b1;
      if (word == last_word) is_running <= 1'b0;
    end

    if (writes && control_index == REGISTER_MAP_START) tap_address <= control_value[MAP_BITS-1:0];
    if (writes && control_index == REGISTER_WEIGHT_START) begin
      weight_address <= control_value[WEIGHT_BITS-1:0];
    end

    if (starts) begin
      is_running     <= 1'b1;
      is_first_block <= control_value[0];
      word           <= 0;
    end

    if (rst) begin
      is_running   <= 1'b0;
      rests        <= 1'b0;
      input_byte   <= 1'b0;
      column       <= 0;
      row          <= 0;
      weight_byte  <= 1'b0;
      tap_column   <= 0;
      tap_row      <= 0;
      pixel_offset <= 0;
    end
  end

  always @(posedge clk) begin
    map_address_1    <= tap_address + pixel_offset + {{(MAP_BITS - 1) {1'b0}}, input_byte};
    weight_address_1 <= weight_address;
    ends_pixels      <= {ends_pixels[6:1], ends_pixel};
    first_blocks     <= {first_blocks[6:1], is_first_block};
    weight_bytes     <= {weight_bytes[5:1], weight_byte};
    input_bytes      <= {input_bytes[4:1], input_byte};
    ends_regions     <= {ends_regions[5:1], ends_region};
    is_sweeping      <= starts || is_running || ends_pixels[6:1] != 0;

    sum_address_7    <= sum_address_6;
    if (ends_pixels[6]) sum_address_6 <= ends_regions[6] ? 0 : sum_address_6 + 1'b1;

    if (rst) begin
      ends_pixels   <= 0;
      is_sweeping   <= 1'b0;
      sum_address_6 <= 0;
    end
  end

endmodule
