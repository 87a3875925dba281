// A tile's 64 layers, a row to a word. It has one port, so that it also fits the UP5K's SPRAM.
// A row that is read holds through writes. Latency 1.
module paprica_layers #(
    parameter COLUMNS  = 32,
    parameter ROW_BITS = 8
) (
    input  wire                clk,
    input  wire [         5:0] layer,
    input  wire [ROW_BITS-1:0] row,
    input  wire                write,
    input  wire [ COLUMNS-1:0] write_cells,
    output reg  [ COLUMNS-1:0] read_cells
);

  reg [COLUMNS-1:0] cells[0:2**(ROW_BITS+6)-1];

  always @(posedge clk) begin
    if (write) cells[{layer, row}] <= write_cells;
    else read_cells <= cells[{layer, row}];
  end

endmodule
