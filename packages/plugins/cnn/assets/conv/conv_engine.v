// A convolution engine after Park et al., "ShortcutFusion++". Three units work at once: the loader
// fills the map and weight memories from the stream, the sweeper holds a block of weights on the
// array while a window passes over a row or a frame, and the drainer rescales finished sums and
// sends them out. A control word waits for just the units whose registers it touches, so the
// order of the words is the whole schedule.
module conv_engine #(
    parameter INPUTS        = 8,   // multipliers in a kernel; a multiple of KERNELS
    parameter KERNELS       = 4,   // both are powers of two, from 2
    parameter HARD_PRODUCTS = 20,  // how many of the multipliers are DSP blocks
    parameter MAP_BITS      = 12,  // of an address in each memory; at most 16
    parameter WEIGHT_BITS   = 9,
    parameter SUM_BITS      = 9
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 control_valid,
    output wire                 control_ready,
    input  wire [         15:0] control_index,
    input  wire [         15:0] control_value,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [         15:0] status_index,
    /* verilator lint_on UNUSEDSIGNAL */
    output wire [         15:0] status_value,
    input  wire                 s_valid,
    output wire                 s_ready,
    input  wire [ 8*INPUTS-1:0] s_data,
    output wire                 m_valid,
    input  wire                 m_ready,
    output wire [8*KERNELS-1:0] m_data,
    output wire                 busy
);

  `include "conv_registers.vh"

  reg                         has_two_buffers;
  reg                         filling;  // which of them the array has

  wire                        is_sweeping;
  wire                        is_draining;
  wire                        advance;

  wire [        MAP_BITS-1:0] map_address;
  wire [     WEIGHT_BITS-1:0] weight_address;
  wire [        8*INPUTS-1:0] inputs;
  wire [8*INPUTS*KERNELS-1:0] weights;
  wire                        loads_channels;

  wire                        signed_weights;
  wire                        joins_bytes;
  wire                        raises;
  wire                        clears;
  wire                        keeps_largest;
  wire                        accumulates;
  wire [        SUM_BITS-1:0] fetch_address;
  wire [        SUM_BITS-1:0] store_address;
  wire [      32*KERNELS-1:0] partial_sums;
  wire [      32*KERNELS-1:0] new_sums;

  wire [        SUM_BITS-1:0] drain_address;
  wire [      32*KERNELS-1:0] finished_sums;

  wire starts_sweep = control_index == REGISTER_SWEEP;
  wire awaits_sweeper = control_index[FIELD_AWAITS_SWEEPER_LOW];
  wire awaits_drainer = control_index[FIELD_AWAITS_DRAINER_LOW] || (starts_sweep && !has_two_buffers);
  wire writes = control_valid && control_ready;

  assign control_ready = !(awaits_sweeper && is_sweeping) && !(awaits_drainer && is_draining);
  assign status_value = 0;
  assign s_ready = 1'b1;
  assign busy = s_valid || writes || is_sweeping || (is_draining && advance);

  always @(posedge clk) begin
    if (writes && control_index == REGISTER_MODE) begin
      has_two_buffers <= control_value[FIELD_TWO_BUFFERS_LOW];
    end
    if (writes && control_index == REGISTER_DRAIN) filling <= !filling;
    if (rst) begin
      has_two_buffers <= 1'b0;
      filling         <= 1'b0;
    end
  end

  conv_loader #(
      .INPUTS     (INPUTS),
      .KERNELS    (KERNELS),
      .MAP_BITS   (MAP_BITS),
      .WEIGHT_BITS(WEIGHT_BITS)
  ) loader (
      .clk           (clk),
      .writes        (writes),
      .control_index (control_index),
      .control_value (control_value),
      .s_valid       (s_valid),
      .s_data        (s_data),
      .loads_channels(loads_channels),
      .map_address   (map_address),
      .weight_address(weight_address),
      .inputs        (inputs),
      .weights       (weights)
  );

  conv_sweeper #(
      .MAP_BITS   (MAP_BITS),
      .WEIGHT_BITS(WEIGHT_BITS),
      .SUM_BITS   (SUM_BITS)
  ) sweeper (
      .clk             (clk),
      .rst             (rst),
      .writes          (writes),
      .control_index   (control_index),
      .control_value   (control_value),
      .is_sweeping     (is_sweeping),
      .map_address_1   (map_address),
      .weight_address_1(weight_address),
      .signed_weights_2(signed_weights),
      .joins_bytes_5   (joins_bytes),
      .raises_6        (raises),
      .sum_address_6   (fetch_address),
      .clears_7        (clears),
      .accumulates_7   (accumulates),
      .sum_address_7   (store_address),
      .keeps_largest   (keeps_largest)
  );

  genvar kernel;
  generate
    for (kernel = 0; kernel < KERNELS; kernel = kernel + 1) begin : array
      conv_kernel #(
          .INPUTS       (INPUTS),
          .HARD_PRODUCTS(HARD_PRODUCTS - kernel * INPUTS)
      ) unit (
          .clk             (clk),
          .inputs_2        (inputs),
          .weights_2       (weights[8*INPUTS*kernel+:8*INPUTS]),
          .signed_weights_2(signed_weights),
          .joins_bytes_5   (joins_bytes),
          .raises_6        (raises),
          .clears_7        (clears),
          .keeps_largest   (keeps_largest),
          .partial_sum_7   (partial_sums[32*kernel+:32]),
          .sum_7           (new_sums[32*kernel+:32])
      );
    end
  endgenerate

  conv_buffers #(
      .DATA_BITS   (32 * KERNELS),
      .ADDRESS_BITS(SUM_BITS)
  ) buffers (
      .clk          (clk),
      .filling      (filling),
      .fetch_address(fetch_address),
      .partial_sums (partial_sums),
      .stores       (accumulates),
      .store_address(store_address),
      .new_sums     (new_sums),
      .drains       (advance),
      .drain_address(drain_address),
      .finished_sums(finished_sums)
  );

  conv_drainer #(
      .KERNELS (KERNELS),
      .SUM_BITS(SUM_BITS)
  ) drainer (
      .clk           (clk),
      .rst           (rst),
      .writes        (writes),
      .control_index (control_index),
      .control_value (control_value),
      .loads_channels(loads_channels),
      .channel_bytes (s_data[8*KERNELS-1:0]),
      .is_draining   (is_draining),
      .advance       (advance),
      .address       (drain_address),
      .sums_1        (finished_sums),
      .m_valid       (m_valid),
      .m_ready       (m_ready),
      .m_data        (m_data)
  );

endmodule
