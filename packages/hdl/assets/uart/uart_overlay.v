// The overlay at the pins of a serial board. Only the clock source is outside, in the board's top.
module uart_overlay #(
    parameter CLOCK_HZ = 24_000_000,
    parameter BAUD     = 3_000_000
) (
    input  wire clk,
    input  wire clock_locked,  // asynchronous
    input  wire rx,
    output wire tx
);

  // iCE40 block RAM reads as zero for a while after configuration, so wait at least 100 us.
  localparam SETTLE_BITS = $clog2(CLOCK_HZ / 10_000);

  reg  [          1:0] locked = 2'b00;
  reg  [SETTLE_BITS:0] settling = 0;
  wire                 rst = !settling[SETTLE_BITS];

  always @(posedge clk) begin
    locked <= {locked[0], clock_locked};
    if (!locked[1]) settling <= 0;
    else if (rst) settling <= settling + 1'b1;
  end

  wire       rx_valid;
  wire [7:0] rx_data;
  wire       tx_valid;
  wire       tx_ready;
  wire [7:0] tx_data;
  wire       unused_idle;

  uart_receiver #(
      .CLOCK_HZ(CLOCK_HZ),
      .BAUD    (BAUD)
  ) receiver (
      .clk    (clk),
      .rst    (rst),
      .rx     (rx),
      .m_valid(rx_valid),
      .m_data (rx_data)
  );

  overlay core (
      .clk     (clk),
      .rst     (rst),
      .rx_valid(rx_valid),
      .rx_data (rx_data),
      .tx_valid(tx_valid),
      .tx_ready(tx_ready),
      .tx_data (tx_data),
      .idle    (unused_idle)
  );

  uart_transmitter #(
      .CLOCK_HZ(CLOCK_HZ),
      .BAUD    (BAUD)
  ) transmitter (
      .clk    (clk),
      .rst    (rst),
      .s_valid(tx_valid),
      .s_ready(tx_ready),
      .s_data (tx_data),
      .tx     (tx)
  );

endmodule
