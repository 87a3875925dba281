// "stripline samples": the generated files that the examples in help and in the manual name.

import { cp, mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { open } from 'stripline';
import { writeClips } from './clips.mjs';
import { writeImages } from './images.mjs';
import { writeLayouts } from './layouts.mjs';
import { writeModel } from './model.mjs';
import { writeVolumes } from './volumes.mjs';

/** Programs and pipelines, which are written and not generated. */
const SOURCES = ['drc', 'map', 'paprica', 'non-linear.ts', 'outline.ts'];

const WRITERS = [writeImages, writeClips, writeLayouts, writeModel, writeVolumes];

/** Each writer makes the samples of one field. */
export async function generateSamples(folder, writers = WRITERS) {
  const lab = await open({ daemon: false });
  const kit = {
    lab,
    at: (name) => join(folder, name),
    run: async (op, inputs, params) =>
      (await lab.run(op, inputs, params, { backend: 'cpu' })).output,
    async save(name, value, kind) {
      await mkdir(dirname(kit.at(name)), { recursive: true });
      await lab.write(kit.at(name), value, { kind });
    },
  };
  for (const write of writers) await write(kit);
  await lab.close();
  for (const name of SOURCES) {
    await cp(new URL(`../${name}`, import.meta.url), kit.at(`examples/${name}`), {
      recursive: true,
    });
  }
}

/** It writes over nothing. Returns the names that it wrote, and those that were there. */
export async function writeSamples(folder) {
  const draft = await mkdtemp(join(tmpdir(), 'stripline-samples-'));
  try {
    await generateSamples(draft);
    const names = await readdir(draft);
    const kept = names.filter((name) => existsSync(join(folder, name)));
    await cp(draft, folder, { recursive: true, force: false });
    return { written: names.filter((name) => !kept.includes(name)), kept };
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
