// Smooths groups of 28 lines, seven samples a clock. The forward sweep fills one half of a line
// buffer while the backward sweep reads the other from its end, so a group leaves in reverse.
// Lines too long for the buffer go one way only, and the host turns them round.
module fluid_filter #(
    parameter LINE_BITS = 9  // at most 14
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            has_room,
    input  wire            is_one_way,
    input  wire [    15:0] gain,
    input  wire [    14:0] last_sample,
    input  wire            s_valid,
    output wire            s_ready,
    input  wire [7*26-1:0] s_samples,
    output wire            m_valid,
    output wire [7*26-1:0] m_samples,
    output wire            is_occupied
);

  // A word's place in its group is its sample's number, then its turn of four.
  localparam PLACE_BITS = LINE_BITS + 2;

  // The two sweeps are never in the same half.
  (* no_rw_check *)
  reg  [      7*26-1:0] lines         [0:2**(PLACE_BITS+1)-1];
  reg  [           1:0] is_full;
  reg  [           1:0] groups_held;
  reg                   filling_half;
  reg                   draining_half;
  reg  [          16:0] entered;
  reg  [PLACE_BITS-1:0] written;
  reg  [PLACE_BITS-1:0] fetched;

  wire                  forward_valid;
  wire [      7*26-1:0] forward_samples;
  reg                   reversed_valid;
  reg                   reversed_first;
  reg  [      7*26-1:0] reversed_samples;
  wire                  backward_valid;
  wire [      7*26-1:0] backward_samples;
  wire [           1:0] sweeping;

  wire [          16:0] last_word = {last_sample, 2'b11};
  wire [PLACE_BITS-1:0] last_place = last_word[PLACE_BITS-1:0];
  wire [PLACE_BITS-1:0] mirrored = last_place - fetched;
  wire                  writes = forward_valid && !is_one_way;
  wire                  takes = s_valid && s_ready;
  wire                  ends_group = takes && entered == last_word;
  wire                  fetches = has_room && is_full[draining_half];
  wire                  frees_half = fetches && fetched == last_place;

  assign s_ready = is_one_way ? has_room : groups_held != 2;
  assign m_valid = is_one_way ? forward_valid : backward_valid;
  assign m_samples = is_one_way ? forward_samples : backward_samples;
  assign is_occupied = sweeping != 0 || is_full != 0 || reversed_valid;

  always @(posedge clk) begin
    if (writes) lines[{filling_half, written}] <= forward_samples;
    if (fetches) reversed_samples <= lines[{draining_half, mirrored}];
  end

  always @(posedge clk) begin
    if (takes) entered <= ends_group ? 17'd0 : entered + 1'b1;
    groups_held <= groups_held + {1'b0, ends_group && !is_one_way} - {1'b0, frees_half};

    if (writes) written <= written + 1'b1;
    if (writes && written == last_place) begin
      written               <= 0;
      is_full[filling_half] <= 1'b1;
      filling_half          <= !filling_half;
    end

    if (fetches) fetched <= fetched + 1'b1;
    if (frees_half) begin
      fetched                <= 0;
      is_full[draining_half] <= 1'b0;
      draining_half          <= !draining_half;
    end

    reversed_valid <= fetches;
    reversed_first <= fetched < 4;

    if (rst) begin
      is_full        <= 0;
      groups_held    <= 0;
      filling_half   <= 1'b0;
      draining_half  <= 1'b0;
      entered        <= 0;
      written        <= 0;
      fetched        <= 0;
      reversed_valid <= 1'b0;
    end
  end

  fluid_sweep forward (
      .clk        (clk),
      .rst        (rst),
      .gain       (gain),
      .s_valid    (takes),
      .s_first    (entered < 4),
      .s_samples  (s_samples),
      .m_valid    (forward_valid),
      .m_samples  (forward_samples),
      .is_occupied(sweeping[0])
  );

  fluid_sweep backward (
      .clk        (clk),
      .rst        (rst),
      .gain       (gain),
      .s_valid    (reversed_valid),
      .s_first    (reversed_first),
      .s_samples  (reversed_samples),
      .m_valid    (backward_valid),
      .m_samples  (backward_samples),
      .is_occupied(sweeping[1])
  );

endmodule
