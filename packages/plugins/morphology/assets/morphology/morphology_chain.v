// Any 8-convex element in one scan, as a chain of small factors (Deforges, Normand and Babel, "Fast
// recursive grayscale morphology operators"). Latency 3 steps a stage. Rows are two pixels or longer.
module morphology_chain #(
    parameter LINE_BITS = 10,
    parameter STAGES    = 12
) (
    input  wire                 clk,
    input  wire                 write,
    input  wire [         15:0] index,
    input  wire [         15:0] value,
    input  wire                 restart,
    input  wire                 step,
    input  wire [LINE_BITS-1:0] last_column,
    input  wire [         15:0] pixel,
    output wire [         15:0] result
);

  `include "morphology_registers.vh"

  reg [LINE_BITS-1:0] column, next_column;

  always @(posedge clk) begin
    if (step) begin
      column      <= next_column;
      next_column <= next_column == last_column ? 0 : next_column + 1'b1;
    end
    if (restart) begin
      column      <= 0;
      next_column <= 1;
    end
  end

  wire [16*(STAGES+1)-1:0] pixels, deferred;
  wire                     unused_ends = &{deferred[16*STAGES+:16], value};

  assign pixels[15:0]   = pixel;
  assign deferred[15:0] = 16'd0;
  assign result         = pixels[16*STAGES+:16];

  genvar number;
  generate
    for (number = 0; number < STAGES; number = number + 1) begin : stages
      reg [FIELD_STEPS_BITS-1:0] steps;
      reg                        defers;

      always @(posedge clk) begin
        if (write && index == REGISTER_STAGES + number) begin
          steps  <= value[FIELD_STEPS_LOW+:FIELD_STEPS_BITS];
          defers <= value[FIELD_DEFERS_LOW];
        end
      end

      morphology_factor #(
          .LINE_BITS(LINE_BITS)
      ) factor (
          .clk        (clk),
          .step       (step),
          .steps      (steps),
          .defers     (defers),
          .column     (column),
          .next_column(next_column),
          .s_pixel    (pixels[16*number+:16]),
          .s_deferred (deferred[16*number+:16]),
          .m_pixel    (pixels[16*(number+1)+:16]),
          .m_deferred (deferred[16*(number+1)+:16])
      );
    end
  endgenerate

endmodule
