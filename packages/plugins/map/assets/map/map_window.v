// The 49 weights, double buffered: the next window shifts in while this one is in use.
// They come down each column from the left, and the first ends up lowest.
module map_window #(
    parameter COLUMNS = 7  // how many of them the array sees at once
) (
    input  wire                  clk,
    input  wire                  shift,
    input  wire [           8:0] weight,
    input  wire                  latch,
    input  wire                  next_column,  // brings round the column to the left
    output wire [63*COLUMNS-1:0] weights
);

  reg [440:0] next;
  reg [440:0] current;

  always @(posedge clk) begin
    if (shift) next <= {weight, next[440:9]};

    if (latch) current <= next;
    else if (next_column) current <= {current[377:0], current[440:378]};
  end

  assign weights = current[440-:63*COLUMNS];

endmodule
