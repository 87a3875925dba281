// The sixteen built-in graphic operators on one row, with no clock. Bit 0 is the leftmost cell.
// All but LS2 come from the AND or the OR of a rectangle in the 3x3 window, taken down and then across.
module paprica_graphics #(
    parameter COLUMNS = 32
) (
    input  wire [        3:0] graphic,
    input  wire [COLUMNS-1:0] north,
    input  wire [COLUMNS-1:0] centre,
    input  wire [COLUMNS-1:0] south,
    output reg  [COLUMNS-1:0] result
);

  `include "paprica_registers.vh"

  localparam [COLUMNS-1:0] ONES = {COLUMNS{1'b1}};

  reg       is_or;
  reg [2:0] rows;  // north, centre, south
  reg [2:0] columns;  // west, centre, east

  always @* begin
    case (graphic)
      GRAPHIC_NMOV:             {is_or, rows, columns} = 7'b0_001_010;
      GRAPHIC_SMOV:             {is_or, rows, columns} = 7'b0_100_010;
      GRAPHIC_WMOV:             {is_or, rows, columns} = 7'b0_010_001;
      GRAPHIC_EMOV:             {is_or, rows, columns} = 7'b0_010_100;
      GRAPHIC_EXP:              {is_or, rows, columns} = 7'b1_111_111;
      GRAPHIC_VEXP:             {is_or, rows, columns} = 7'b1_111_010;
      GRAPHIC_HEXP:             {is_or, rows, columns} = 7'b1_010_111;
      GRAPHIC_NEEXP:            {is_or, rows, columns} = 7'b1_011_110;
      GRAPHIC_ERS, GRAPHIC_BOR: {is_or, rows, columns} = 7'b0_111_111;
      GRAPHIC_VERS:             {is_or, rows, columns} = 7'b0_111_010;
      GRAPHIC_HERS:             {is_or, rows, columns} = 7'b0_010_111;
      GRAPHIC_NEERS:            {is_or, rows, columns} = 7'b0_110_011;
      default:                  {is_or, rows, columns} = 7'b0_010_010;
    endcase
  end

  // The AND or the OR of the chosen ones among three rows.
  function automatic [COLUMNS-1:0] combine(input by_or, input [2:0] chosen, input [COLUMNS-1:0] a,
                                           input [COLUMNS-1:0] b, input [COLUMNS-1:0] c);
    reg [COLUMNS-1:0] flip;
    begin
      flip = by_or ? ONES : 0;
      combine = chosen[2] ? a ^ flip : ONES;
      combine = combine & (chosen[1] ? b ^ flip : ONES);
      combine = combine & (chosen[0] ? c ^ flip : ONES);
      combine = combine ^ flip;
    end
  endfunction

  wire [COLUMNS-1:0] down = combine(is_or, rows, north, centre, south);
  wire [COLUMNS-1:0] rectangle = combine(is_or, columns, down << 1, down, down >> 1);

  // The four 2x2 squares that a cell may be part of.
  wire [COLUMNS-1:0] square_ne = centre & north & (centre & north) >> 1;
  wire [COLUMNS-1:0] square_se = centre & south & (centre & south) >> 1;
  wire [COLUMNS-1:0] square_nw = square_ne << 1;
  wire [COLUMNS-1:0] square_sw = square_se << 1;

  // It is two wide in two squares side by side, or in one whose opposite corner is clear.
  wire [COLUMNS-1:0] in_two_squares = (square_ne | square_sw) & (square_nw | square_se);
  wire [COLUMNS-1:0] in_north_square = square_ne & ~(south << 1) | square_nw & ~(south >> 1);
  wire [COLUMNS-1:0] in_south_square = square_se & ~(north << 1) | square_sw & ~(north >> 1);

  always @* begin
    case (graphic)
      GRAPHIC_INV: result = ~centre;
      GRAPHIC_BOR: result = centre & ~rectangle;
      GRAPHIC_LS2: result = centre & ~(in_two_squares | in_north_square | in_south_square);
      default:     result = rectangle;
    endcase
  end

endmodule
