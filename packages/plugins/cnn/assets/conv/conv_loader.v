// The map and weight memories, and the cursor that takes the stream to them. Both are rings, and
// the host sees to it that a load spares what the sweep in progress reads. A word a clock.
module conv_loader #(
    parameter INPUTS      = 8,
    parameter KERNELS     = 4,
    parameter MAP_BITS    = 12,
    parameter WEIGHT_BITS = 9
) (
    input  wire                        clk,
    input  wire                        writes,
    input  wire [                15:0] control_index,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [                15:0] control_value,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire                        s_valid,
    input  wire [        8*INPUTS-1:0] s_data,
    output wire                        loads_channels,
    input  wire [        MAP_BITS-1:0] map_address,
    input  wire [     WEIGHT_BITS-1:0] weight_address,
    output wire [        8*INPUTS-1:0] inputs,
    output wire [8*INPUTS*KERNELS-1:0] weights
);

  `include "conv_registers.vh"

  localparam CURSOR_BITS = MAP_BITS > WEIGHT_BITS ? MAP_BITS : WEIGHT_BITS;

  reg  [CURSOR_BITS-1:0] cursor;
  reg  [    KERNELS-1:0] banks;  // the kernels whose weights the next word is
  reg                    to_map;
  reg                    to_channels;
  reg                    is_depthwise;

  wire                   names_map = control_index == REGISTER_LOAD_MAP;
  wire                   names_weights = control_index == REGISTER_LOAD_WEIGHTS;
  wire                   names_depthwise = control_index == REGISTER_LOAD_DEPTHWISE;
  wire                   names_channels = control_index == REGISTER_LOAD_CHANNELS;

  assign loads_channels = s_valid && to_channels;

  always @(posedge clk) begin
    if (s_valid) begin
      banks <= {banks[KERNELS-2:0], banks[KERNELS-1]};
      if (to_map || banks[KERNELS-1]) cursor <= cursor + 1'b1;
    end

    if (writes) begin
      cursor       <= control_value[CURSOR_BITS-1:0];
      banks        <= {{(KERNELS - 1) {names_depthwise}}, names_depthwise || names_weights};
      to_map       <= names_map;
      to_channels  <= names_channels;
      is_depthwise <= names_depthwise;
    end
  end

  conv_memory #(
      .DATA_BITS   (8 * INPUTS),
      .ADDRESS_BITS(MAP_BITS)
  ) maps (
      .clk          (clk),
      .writes       (s_valid && to_map),
      .write_address(cursor[MAP_BITS-1:0]),
      .write_data   (s_data),
      .reads        (1'b1),
      .read_address (map_address),
      .read_data    (inputs)
  );

  genvar kernel, lane;
  generate
    for (kernel = 0; kernel < KERNELS; kernel = kernel + 1) begin : bank
      wire [8*INPUTS-1:0] word;

      // In depthwise mode one word serves all the kernels, and each keeps its own channel of it.
      for (lane = 0; lane < INPUTS; lane = lane + 1) begin : pick
        assign word[8*lane+:8] = is_depthwise && lane % KERNELS != kernel ? 8'd0 : s_data[8*lane+:8];
      end

      conv_memory #(
          .DATA_BITS   (8 * INPUTS),
          .ADDRESS_BITS(WEIGHT_BITS)
      ) blocks (
          .clk          (clk),
          .writes       (s_valid && banks[kernel]),
          .write_address(cursor[WEIGHT_BITS-1:0]),
          .write_data   (word),
          .reads        (1'b1),
          .read_address (weight_address),
          .read_data    (weights[8*INPUTS*kernel+:8*INPUTS])
      );
    end
  endgenerate

endmodule
