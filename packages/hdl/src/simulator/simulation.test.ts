import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileDesign } from './cache.ts';
import { Simulation } from './simulation.ts';

async function simulate(source) {
  return new Simulation(await compileDesign({ top: 'top', files: { 'top.v': source } }));
}

/** Each takes the operands unsigned, and then signed. */
const EXPRESSIONS = {
  'a + b': (a, b) => a + b,
  'a - b': (a, b) => a - b,
  'a * b': (a, b) => a * b,
  '-a ^ ~b': (a, b) => -a ^ ~b,
  'a << b[7:0]': (a, b) => a << (b & 255n),
  'a >> b[3:0]': (a, b) => a >> (b & 15n),
  '$signed(a) >>> b[6:0]': (_, b, signedA) => signedA >> (b & 127n),
  '$signed(a) * $signed(b[8:0])': (_, b, signedA) => signedA * BigInt.asIntN(9, b),
  'a < b': (a, b) => a < b,
  '$signed(a) >= $signed(b)': (_a, _b, signedA, signedB) => signedA >= signedB,
  'a == b || !a': (a, b) => a === b || a === 0n,
  '^a': (a) => a.toString(2).replaceAll('0', '').length % 2,
  'b[0] ? a : {a[2:0], b[8:3]}': (a, b) => (b & 1n ? a : ((a & 7n) << 6n) | ((b >> 3n) & 63n)),
  'a[b[1:0]+:5]': (a, b) => (a >> (b & 3n)) & 31n,
};

test.each([9, 32, 101])('arithmetic on %i bits is exact', async (bits) => {
  const texts = Object.keys(EXPRESSIONS);
  const outputs = texts.map((_, index) => `output [${bits - 1}:0] y${index}`);
  const assignments = texts.map((text, index) => `assign y${index} = ${text};`);
  const simulation = await simulate(
    `module top(input [${bits - 1}:0] a, b, ${outputs.join()}); ${assignments.join('')} endmodule`,
  );
  const top = 2n ** BigInt(bits) - 1n;
  const value = fc.oneof(fc.bigInt({ min: 0n, max: top }), fc.constantFrom(0n, 1n, top, top >> 1n));
  const property = fc.property(value, value, (a, b) => {
    simulation.poke('a', a);
    simulation.poke('b', b);
    simulation.tick();
    const operands = [a, b, BigInt.asIntN(bits, a), BigInt.asIntN(bits, b)];
    const expected = texts.map((text) => [text, BigInt(EXPRESSIONS[text](...operands)) & top]);
    expect(texts.map((text, index) => [text, simulation.peek(`y${index}`)])).toEqual(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test('registers and memories start as the source says, and change together', async () => {
  const simulation = await simulate(`
    module top(input clk, output [39:0] seen);
      reg [39:0] memory[0:2];
      reg [1:0] here = 2, there = 0;
      initial begin memory[0] = 40'haa00000001; memory[1] = 0; memory[2] = 40'hbb00000002; end
      always @(posedge clk) begin
        {here, there} <= {there, here};
        memory[here][7:0] <= memory[here][7:0] + 8'h10;
      end
      assign seen = memory[here];
    endmodule`);
  const seen = [0, 1, 2, 3].map(() => {
    simulation.tick();
    return simulation.peek('seen').toString(16);
  });
  expect(seen).toEqual(['bb00000002', 'aa00000001', 'bb00000012', 'aa00000011']);
});

test.each([
  ['always @(posedge a[0]) y[0] <= b[0]; always @(posedge a[1]) y[1] <= b[1];', 'a second clock'],
  ['always @* y = a / b;', 'a $div cell'],
  ['always @* if (a[0]) y = b;', 'a latch'],
  ['always @* y = y * a + b;', 'a combinational loop'],
  ['this is not Verilog', 'Yosys stopped: top.v:1'],
])('%s is refused', async (body, message) => {
  const source = `module top(input [3:0] a, b, output reg [3:0] y); ${body} endmodule`;
  await expect(simulate(source)).rejects.toThrow(message);
});
