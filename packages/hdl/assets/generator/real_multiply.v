// Multiplies the significands, and adds the exponents. Latency 2.
module real_multiply #(
    parameter M = 10,  // fraction bits
    parameter E = 5    // exponent bits
) (
    input  wire         clk,
    input  wire         enable,
    input  wire [M+E:0] a,
    input  wire [M+E:0] b,
    output wire [M+E:0] y
);

  localparam BIAS = (1 << (E - 1)) - 1;

  reg  [2*M+1:0] product;
  reg  [  E+3:0] exponent;
  reg            sign, is_zero;

  wire           is_two_or_more = product[2*M+1];

  always @(posedge clk) begin
    if (enable) begin
      product  <= {1'b1, a[M-1:0]} * {1'b1, b[M-1:0]};
      exponent <= {4'd0, a[M+E-1:M]} + {4'd0, b[M+E-1:M]} - BIAS[E+3:0];
      sign     <= a[M+E] ^ b[M+E];
      is_zero  <= a[M+E-1:M] == 0 || b[M+E-1:M] == 0;
    end
  end

  real_round #(.M(M), .E(E), .DIGITS(2 * M + 1)) round (
      .clk(clk),
      .enable(enable),
      .is_zero(is_zero),
      .sign(sign),
      .exponent(exponent + {{(E + 3) {1'b0}}, is_two_or_more}),
      .digits(is_two_or_more ? product[2*M:0] : {product[2*M-1:0], 1'b0}),
      .y(y)
  );

endmodule
