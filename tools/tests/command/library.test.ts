import { hasCompiler } from 'stripline/testing';
import { expect, test } from 'vitest';
import { node, ROOT } from '../product.fixture.ts';

// A tight loop of awaits, with no collection forced and no output reused. A leak of one image a
// call would come to 500 MB.
const LOOP = `
  import { open } from 'stripline';
  const lab = await open({ daemon: false });
  const options = JSON.parse(process.argv[1]);
  const sizes = [];
  for (let call = 0; call <= 10_000; call++) {
    const image = lab.image({ width: 256, height: 256, channels: 1, type: 'u8', data: new Uint8Array(65_536).fill(call) });
    await lab.run(call % 2 ? 'box' : 'erode', [image], {}, options);
    if (call % 50 === 0) sizes.push(process.memoryUsage.rss() / 1e6);
  }
  await lab.close();
  console.log(Math.max(...sizes.slice(150)) - Math.max(...sizes.slice(0, 50)));`;

test.for([
  { tier: 'wasm', threads: 1 },
  { tier: 'wasm', threads: 2 },
  { tier: 'native', threads: 2 },
])('10,000 calls with %j do not grow in memory', async (options, { skip }) => {
  skip(options.tier === 'native' && !hasCompiler(), 'there is no C compiler');
  const { status, stdout } = await node(
    ['--input-type=module', '-e', LOOP, JSON.stringify(options)],
    { cwd: ROOT },
  );
  expect(status).toBe(0);
  expect(Number.parseFloat(stdout)).toBeLessThan(40);
});
