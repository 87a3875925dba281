// Receives 8N1 at 4 or more clocks per bit. A byte with a bad stop bit is dropped; the frame's CRC
// then fails, which is the one way that the link learns of damage.
module uart_receiver #(
    parameter CLOCK_HZ = 24_000_000,
    parameter BAUD     = 3_000_000
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       rx,       // asynchronous
    output reg        m_valid,  // for one clock; there is no back-pressure
    output reg  [7:0] m_data
);

  localparam [3:0] START_BIT = 4'd0, STOP_BIT = 4'd9;

  reg  [1:0] synchroniser;
  reg        receiving;
  reg  [3:0] position;

  wire       line = synchroniser[1];
  wire       sample;

  baud_timer #(
      .CLOCK_HZ(CLOCK_HZ),
      .BAUD    (BAUD),
      .CENTRED (1)
  ) timer (
      .clk    (clk),
      .restart(!receiving),
      .tick   (sample)
  );

  always @(posedge clk) begin
    synchroniser <= {synchroniser[0], rx};
    m_valid      <= 1'b0;

    if (!receiving) begin
      receiving <= !line;
      position  <= START_BIT;
    end else if (sample) begin
      position <= position + 1'b1;
      if (position == START_BIT) begin
        receiving <= !line;  // a glitch is over by now
      end else if (position == STOP_BIT) begin
        receiving <= 1'b0;
        m_valid   <= line;
      end else begin
        m_data <= {line, m_data[7:1]};
      end
    end

    if (rst) begin
      synchroniser <= 2'b11;
      receiving    <= 1'b0;
    end
  end

endmodule
