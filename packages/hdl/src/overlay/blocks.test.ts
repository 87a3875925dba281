// The stream blocks, under random gaps and stalls: nothing is lost, repeated or reordered.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileDesign } from '../simulator/cache.ts';
import { Simulation } from '../simulator/simulation.ts';
import { assetSources } from './design.ts';

const CHAIN = `
  module chain(input clk, rst, s_valid, m_ready, input [7:0] s_data, output s_ready, m_valid, output [7:0] m_data);
    wire [2:0] valid, ready;
    wire [23:0] packed_word, held_word, queued_word;
    byte_packer #(3) packer(clk, rst, s_valid, s_ready, s_data, valid[0], ready[0], packed_word);
    skid_buffer #(24) slice(clk, rst, valid[0], ready[0], packed_word, valid[1], ready[1], held_word);
    commit_fifo #(24, 2) fifo(clk, rst, valid[1], ready[1], held_word, 1'b1, 1'b0, valid[2], ready[2], queued_word);
    byte_unpacker #(3) unpacker(clk, rst, valid[2], ready[2], queued_word, m_valid, m_ready, m_data);
  endmodule`;

test('bytes come through the packer, skid buffer, FIFO and unpacker in order', async () => {
  const design = await compileDesign({
    top: 'chain',
    files: { ...assetSources('blocks'), 'chain.v': CHAIN },
  });
  const bursts = fc.array(fc.tuple(fc.boolean(), fc.boolean(), fc.integer({ min: 1, max: 30 })), {
    minLength: 10,
  });
  const property = fc.property(bursts, (pattern) => {
    const simulation = new Simulation(design);
    simulation.poke('rst', 1);
    simulation.tick();
    simulation.poke('rst', 0);
    const received = [];
    let sent = 0;
    for (const [offers, takes, clocks] of [...pattern, [true, true, 9], [false, true, 40]]) {
      for (let clock = 0; clock < clocks; clock++) {
        simulation.poke('s_valid', Number(offers));
        simulation.poke('s_data', sent);
        simulation.poke('m_ready', Number(takes));
        simulation.tick();
        if (offers && simulation.peek('s_ready')) sent++;
        if (takes && simulation.peek('m_valid')) received.push(Number(simulation.peek('m_data')));
      }
    }
    expect(received).toEqual(Array.from({ length: sent - (sent % 3) }, (_, index) => index & 255));
  });
  fc.assert(property, { seed: 4, numRuns: 50 });
});
