import { times } from 'stripline/sdk';
import { Random, randomPipeline, TestBench } from 'stripline/testing';
import { afterAll, expect, test } from 'vitest';

const bench = await TestBench.open();
afterAll(() => bench.close());

function trialFor(seed, widest) {
  const random = new Random(1_000_000 + seed);
  const size = {
    width: random.pick([1, 2, random.integer(3, widest), widest]),
    height: random.pick([1, 2, random.integer(3, 16)]),
  };
  const image = () =>
    random.image({
      ...size,
      channels: random.pick([1, 1, 3]),
      type: random.pick(['u8', 'u8', 'u8', 'u16', 's16', 's32']),
    });
  return {
    op: randomPipeline(seed, random.integer(2, 12)),
    inputs: times(random.integer(1, 2), image),
    options: { stripRows: random.pick([undefined, 1, 3, 7]), threads: random.integer(1, 3) },
  };
}

test.for([
  ['wasm', 500, 301],
  ['native', 50, 301],
  ['board', 150, 24],
])('random graphs on %s equal the reference', async ([place, count, widest], { skip }) => {
  skip(!bench.places.includes(place), 'there is no C compiler');
  const failures = [];
  for (let seed = 0; seed < count; seed++) {
    await bench
      .compare(trialFor(seed, widest), [place])
      .catch(({ message }) => failures.push(`seed ${seed}: ${message}`));
  }
  expect(failures).toEqual([]);
});
