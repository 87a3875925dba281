// One axis of a tap: adds its offset, then brings it back inside the strip. Latency 2.
// The compiler keeps reflected taps short enough for a single reflection.
module pipeline_border (
    input  wire        clk,
    input  wire        advance,
    input  wire [15:0] last,      // the greatest position inside, below 16384
    input  wire [15:0] position,
    input  wire [ 7:0] offset,    // signed
    input  wire        reflects,  // one clock after position; otherwise the edge repeats
    output reg  [15:0] resolved,
    output reg         outside
);

  reg  [15:0] tap;

  wire        is_before = tap[15];
  wire        is_outside = tap > last;
  wire [15:0] nearest_edge = is_before ? 16'd0 : last;
  wire [15:0] reflected = (nearest_edge << 1) - tap;

  always @(posedge clk) begin
    if (advance) begin
      tap      <= position + {{8{offset[7]}}, offset};
      resolved <= !is_outside ? tap : reflects ? reflected : nearest_edge;
      outside  <= is_outside;
    end
  end

endmodule
