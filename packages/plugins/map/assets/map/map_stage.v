// One processor: ALU1, the 7x7 array and ALU2. Its output has the form of its input, so that stages
// chain. Each beat in gives one beat out, and carries a pixel of bus X2 through unchanged.
module map_stage #(
    parameter NUMBER      = 0,
    parameter COLUMN_BITS = 9,
    parameter COLUMNS     = 7
) (
    input  wire                   clk,
    input  wire                   rst,            // also between strips
    input  wire                   advance,
    input  wire                   control_write,
    input  wire [           15:0] control_index,
    input  wire [           12:0] control_value,
    input  wire [COLUMN_BITS-1:0] last_column,
    input  wire                   s_valid,
    input  wire                   s_present,
    input  wire [            8:0] s_pixel,
    input  wire [            8:0] s_bus,
    output wire                   m_valid,
    output wire                   m_present,
    output wire [            8:0] m_pixel,
    output wire [            8:0] m_bus
);

  `include "map_registers.vh"

  localparam [15:0] OFFSET = NUMBER * REGISTER_STAGE_STRIDE;

  reg [12:0] instruction;
  reg [ 8:0] constant1;
  reg [ 8:0] constant2;

  always @(posedge clk) begin
    if (control_write) begin
      if (control_index == OFFSET + REGISTER_INSTRUCTION) instruction <= control_value;
      if (control_index == OFFSET + REGISTER_CONSTANT1) constant1 <= control_value[8:0];
      if (control_index == OFFSET + REGISTER_CONSTANT2) constant2 <= control_value[8:0];
    end
  end

  wire       bus_on = instruction[FIELD_BUS_ON_LOW];
  wire       bus_to_alu2 = instruction[FIELD_BUS_TO_ALU2_LOW];
  wire       array_on = instruction[FIELD_ARRAY_ON_LOW];

  wire       first_valid;
  wire       first_present;
  wire [8:0] first_pixel;
  wire [8:0] first_bus;

  map_alu_slot alu1 (
      .clk      (clk),
      .rst      (rst),
      .advance  (advance),
      .code     (instruction[FIELD_ALU1_LOW+:FIELD_ALU1_BITS]),
      .takes_bus(bus_on && !bus_to_alu2),
      .constant (constant1),
      .s_valid  (s_valid),
      .s_present(s_present),
      .s_pixel  (s_pixel),
      .s_bus    (s_bus),
      .m_valid  (first_valid),
      .m_present(first_present),
      .m_pixel  (first_pixel),
      .m_bus    (first_bus)
  );

  wire       array_valid;
  wire       array_present;
  wire [8:0] array_pixel;
  wire [8:0] array_bus;

  map_array #(
      .COLUMN_BITS(COLUMN_BITS),
      .COLUMNS    (COLUMNS)
  ) array (
      .clk           (clk),
      .rst           (rst),
      .advance       (advance),
      .maximum       (instruction[FIELD_MAXIMUM_LOW]),
      .ignores_border(instruction[FIELD_IGNORES_BORDER_LOW]),
      .shift_weight  (control_write && control_index == OFFSET + REGISTER_WEIGHT),
      .weight        (control_value[8:0]),
      .last_column   (last_column),
      .s_valid       (first_valid),
      .s_present     (first_present),
      .s_pixel       (first_pixel),
      .s_bus         (first_bus),
      .m_valid       (array_valid),
      .m_present     (array_present),
      .m_pixel       (array_pixel),
      .m_bus         (array_bus)
  );

  map_alu_slot alu2 (
      .clk      (clk),
      .rst      (rst),
      .advance  (advance),
      .code     (instruction[FIELD_ALU2_LOW+:FIELD_ALU2_BITS]),
      .takes_bus(bus_on && bus_to_alu2),
      .constant (constant2),
      .s_valid  (array_on ? array_valid : first_valid),
      .s_present(array_on ? array_present : first_present),
      .s_pixel  (array_on ? array_pixel : first_pixel),
      .s_bus    (array_on ? array_bus : first_bus),
      .m_valid  (m_valid),
      .m_present(m_present),
      .m_pixel  (m_pixel),
      .m_bus    (m_bus)
  );

endmodule
