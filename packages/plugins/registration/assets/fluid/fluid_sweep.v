// One sweep of the recursive Gaussian, y[n] = y[n-1] + a (x[n] - y[n-1]), in seven units side by
// side. Four lines take turns in each, so a result is ready before its line needs it. Latency 3.
module fluid_sweep (
    input  wire            clk,
    input  wire            rst,
    input  wire [    15:0] gain,
    input  wire            s_valid,
    input  wire            s_first,    // the lines' first samples, which are kept
    input  wire [7*26-1:0] s_samples,
    output wire            m_valid,
    output reg  [7*26-1:0] m_samples,
    output wire            is_occupied
);

  reg  [7*26-1:0] latest     [0:3];
  reg  [     2:0] occupied;

  // A suffix is the stage that a signal belongs to.
  reg  [     1:0] turn;
  reg  [     1:0] turn_1;
  reg  [     1:0] turn_2;
  reg  [7*26-1:0] previous_1;
  reg  [7*26-1:0] previous_2;
  wire [7*26-1:0] results_2;

  wire [7*26-1:0] previous = s_first ? s_samples : latest[turn];

  assign m_valid = occupied[2];
  assign is_occupied = occupied != 0;

  always @(posedge clk) begin
    occupied   <= {occupied[1:0], s_valid};
    turn_1     <= turn;
    turn_2     <= turn_1;
    previous_1 <= previous;
    previous_2 <= previous_1;
    m_samples  <= results_2;
    if (s_valid) turn <= turn + 1'b1;
    if (occupied[1]) latest[turn_2] <= results_2;

    if (rst) begin
      occupied <= 0;
      turn     <= 0;
    end
  end

  genvar i;
  generate
    for (i = 0; i < 7; i = i + 1) begin : unit
      reg signed  [26:0] rise_1;
      /* verilator lint_off UNUSEDSIGNAL */
      reg signed  [41:0] product_2;
      /* verilator lint_on UNUSEDSIGNAL */

      wire        [25:0] sample = s_samples[26*i+:26];
      wire        [25:0] start = previous[26*i+:26];

      assign results_2[26*i+:26] = previous_2[26*i+:26] + product_2[41:16] + {25'd0, product_2[15]};

      always @(posedge clk) begin
        rise_1    <= {sample[25], sample} - {start[25], start};
        product_2 <= rise_1 * $signed({1'b0, gain});
      end
    end
  endgenerate

endmodule
