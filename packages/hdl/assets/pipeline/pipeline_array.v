// FlowPix's chain of processing engines, at a pixel per clock in each lane. It reads one plane, from the
// stream or a bank, and writes one. Each engine lags a row and a column, so the strip is scanned with
// that many more of each. Nothing inside stalls: pixels enter only while the output queue has room.
module pipeline_array #(
    parameter LANES     = 1,
    parameter STAGES    = 2,
    parameter LINE_BITS = 9
) (
    input  wire                clk,
    input  wire                rst,
    // Control
    input  wire                write,
    input  wire [        15:0] index,
    input  wire [        15:0] value,
    input  wire [        15:0] last_column,
    input  wire [        15:0] last_row,
    input  wire                start,
    output reg                 active,
    output wire                waiting,        // for a stream
    // Streams
    input  wire                s_valid,
    output wire                s_ready,
    input  wire [ 8*LANES-1:0] s_data,
    output wire                m_valid,
    input  wire                m_ready,
    output wire [ 8*LANES-1:0] m_data,
    // Banks
    output wire [        15:0] load_address,
    input  wire [32*LANES-1:0] loaded,
    output wire                stores,
    output wire [        15:0] store_address,
    output wire [32*LANES-1:0] results
);

  `include "pipeline_registers.vh"

  localparam BITS = FIELD_ARRAY_SIGNAL_BITS, VALUE_BITS = FIELD_ARRAY_VALUE_BITS;
  localparam SIGNAL_BITS = BITS * LANES, RESULT_BITS = VALUE_BITS * LANES;

  reg [15:0] source, source_base, sink, sink_base;

  always @(posedge clk) begin
    if (write && index == REGISTER_ARRAY_SOURCE) source <= value;
    if (write && index == REGISTER_ARRAY_SOURCE_BASE) source_base <= value;
    if (write && index == REGISTER_ARRAY_SINK) sink <= value;
    if (write && index == REGISTER_ARRAY_SINK_BASE) sink_base <= value;
  end

  // What passes from each engine to the next: the plane under its window, and one more to relay.
  wire [                  STAGES:0] valid;
  wire [                  STAGES:0] ends_row;
  wire [SIGNAL_BITS*(STAGES+1)-1:0] main;
  wire [SIGNAL_BITS*(STAGES+1)-1:0] relayed;
  wire [    RESULT_BITS*STAGES-1:0] values;

  wire has_room, feeding, starved, drained;

  pipeline_array_feeder #(
      .LANES  (LANES),
      .BITS   (BITS),
      .PADDING(STAGES)
  ) feeder (
      .clk        (clk),
      .rst        (rst),
      .plane      (source),
      .base       (source_base),
      .last_column(last_column),
      .last_row   (last_row),
      .start      (start),
      .allowed    (has_room),
      .feeding    (feeding),
      .starved    (starved),
      .s_valid    (s_valid),
      .s_ready    (s_ready),
      .s_data     (s_data),
      .address    (load_address),
      .loaded     (loaded),
      .m_valid    (valid[0]),
      .m_ends_row (ends_row[0]),
      .m_pixels   (main[0+:SIGNAL_BITS])
  );

  assign relayed[0+:SIGNAL_BITS] = main[0+:SIGNAL_BITS];

  genvar stage;
  generate
    for (stage = 0; stage < STAGES; stage = stage + 1) begin : chain
      localparam [15:0] BASE = REGISTER_STAGES + REGISTER_STAGE_STRIDE * stage;

      pipeline_array_stage #(
          .LANES     (LANES),
          .LAG       (stage + 1),
          .BITS      (BITS),
          .VALUE_BITS(VALUE_BITS),
          .LINE_BITS (LINE_BITS)
      ) engine (
          .clk        (clk),
          .rst        (rst),
          .write      (write && index[15:6] == BASE[15:6]),
          .index      ({10'd0, index[5:0]}),
          .value      (value),
          .last_column(last_column),
          .last_row   (last_row),
          .start      (start),
          .s_valid    (valid[stage]),
          .s_ends_row (ends_row[stage]),
          .s_main     (main[SIGNAL_BITS*stage+:SIGNAL_BITS]),
          .s_relayed  (relayed[SIGNAL_BITS*stage+:SIGNAL_BITS]),
          .m_valid    (valid[stage+1]),
          .m_ends_row (ends_row[stage+1]),
          .m_main     (main[SIGNAL_BITS*(stage+1)+:SIGNAL_BITS]),
          .m_relayed  (relayed[SIGNAL_BITS*(stage+1)+:SIGNAL_BITS]),
          .m_values   (values[RESULT_BITS*stage+:RESULT_BITS])
      );
    end
  endgenerate

  wire unused_ends = &{main[SIGNAL_BITS*STAGES+:SIGNAL_BITS], relayed[SIGNAL_BITS*STAGES+:SIGNAL_BITS], values};

  pipeline_array_drain #(
      .LANES     (LANES),
      .VALUE_BITS(VALUE_BITS),
      .LAG       (STAGES)
  ) drain (
      .clk       (clk),
      .rst       (rst),
      .plane     (sink),
      .base      (sink_base),
      .last_row  (last_row),
      .start     (start),
      .has_room  (has_room),
      .drained   (drained),
      .s_valid   (valid[STAGES]),
      .s_ends_row(ends_row[STAGES]),
      .s_values  (values[RESULT_BITS*(STAGES-1)+:RESULT_BITS]),
      .stores    (stores),
      .address   (store_address),
      .results   (results),
      .m_valid   (m_valid),
      .m_ready   (m_ready),
      .m_data    (m_data)
  );

  assign waiting = feeding ? starved || !has_room : m_valid && !m_ready;

  always @(posedge clk) active <= !rst && (start || (active && !drained));

endmodule
