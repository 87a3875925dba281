import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { builtInRegistry } from '@stripline/daemon';
import { checkConformance } from 'stripline/testing';
import { beforeAll, expect, test } from 'vitest';
import { generateSamples } from '../../../examples/samples/index.mjs';
import { writeVolumes } from '../../../examples/samples/volumes.mjs';
import { scratchFolder } from '../product.fixture.ts';

/** For the kit's small frames, and for the virtual board, which takes minutes over the defaults. */
const params = {
  register: { iterations: 2 },
  vehicles: { line: [1, 15, 40, 15] },
  track: { box: [12, 8, 16, 14], grid: 4, scales: 1, components: 2 },
};

const samples = [
  { nodes: 2, edges: [{ u: 0, v: 1, kind: 'conflict', weight: 3 }] },
  { phases: [0, 1], removed: [0] },
];

const folder = scratchFolder();

// Where a picture or a clip is missing the kit makes a small one, which the virtual board needs.
beforeAll(async () => {
  await generateSamples(folder);
  const large = readdirSync(folder).filter((name) => /\.(png|y4m)$/.test(name));
  for (const name of large) rmSync(join(folder, name));
  await generateSamples(folder, [(kit) => writeVolumes(kit, [12, 10, 8])]);
});

test.each(builtInRegistry().plugins)(
  '$name passes the kit',
  { timeout: 900_000 },
  async ({ name }) => {
    const { plugins } = builtInRegistry();
    const plugin = plugins.find((each) => each.name === name);
    const others = plugins.filter((each) => each !== plugin);
    const findings = await checkConformance(plugin, { others, folder, params, samples });
    expect(findings.length).toBeGreaterThan(0);
    expect(findings.filter(({ state }) => state !== 'passed')).toEqual([]);
  },
);
