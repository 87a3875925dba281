// Ticks once per bit. The divider is fractional, so the rate is right on average for any clock.
module baud_timer #(
    parameter CLOCK_HZ = 24_000_000,
    parameter BAUD     = 3_000_000,
    parameter CENTRED  = 0            // 1: the first tick comes after half a bit
) (
    input  wire clk,
    input  wire restart,
    output wire tick
);

  localparam [63:0] STEP = (64'd65536 * BAUD + CLOCK_HZ / 2) / CLOCK_HZ;
  // A start edge is seen half a clock late on average, so centring starts that much ahead.
  localparam [63:0] START = CENTRED ? 64'd32768 + STEP : 64'd0;

  reg  [15:0] phase;
  wire [16:0] phase_next = phase + STEP[16:0];

  assign tick = phase_next[16];

  always @(posedge clk) phase <= restart ? START[15:0] : phase_next[15:0];

endmodule
