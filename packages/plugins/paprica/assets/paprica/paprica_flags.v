// SET, RESET and NOCHANGE, from bit 0 up. Each holds until a kept cell disproves it.
module paprica_flags #(
    parameter COLUMNS = 32
) (
    input  wire               clk,
    input  wire               restart,
    input  wire               survey,
    input  wire [COLUMNS-1:0] kept,
    input  wire [COLUMNS-1:0] value,
    input  wire [COLUMNS-1:0] earlier,
    output reg  [        2:0] flags
);

  wire any_clear = |(kept & ~value);
  wire any_set = |(kept & value);
  wire any_changed = |(kept & (value ^ earlier));

  always @(posedge clk) begin
    if (restart) flags <= 3'b111;
    else if (survey) flags <= flags & ~{any_changed, any_set, any_clear};
  end

endmodule
