// Holds the built-in plugins to the layout in docs/contributing.md.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../product.fixture.ts';

const PLUGINS = join(ROOT, 'packages/plugins');

/** Where each declaration may stand. */
const HOMES = {
  definePlugin: /^src\/index\.ts$/,
  'define(Operation|Pipeline|VideoOperation)': /^src\/operations\/[\w-]+\.ts$/,
  defineKind: /^src\/kinds\/[\w-]+\.ts$/,
  defineFormat: /^src\/formats\//,
  defineKernel: /^src\/[\w-]+\/kernel\.ts$/,
  defineEngine: /^src\/[\w-]+\/engine\/engine\.ts$/,
  defineRegisters: /^src\/[\w-]+\/engine\/registers\.ts$/,
};

describe.each(readdirSync(PLUGINS))('%s', (name) => {
  const cwd = join(PLUGINS, name);
  const textOf = (file) => readFileSync(join(cwd, file), 'utf8');

  test('has only its entries and its fixture at the top', () => {
    const entries = Object.values(JSON.parse(textOf('package.json')).exports).map((path) =>
      path.replace(/^\.\/dist(.*)\.js$/, 'src$1.ts'),
    );
    const ignore = [...entries, 'src/index.test.ts', `src/${name}.fixture.ts`];
    expect(globSync('src/*', { cwd, ignore })).toEqual([]);
  });

  test('declares each thing in its place', () => {
    const sources = globSync('src/**/*.ts', { cwd, ignore: '**/*.{test,fixture}.ts' })
      // A helper that declares for others is no declaration.
      .filter((file) => !/^export function define/m.test(textOf(file)));
    const strays = Object.entries(HOMES).flatMap(([call, home]) =>
      sources.filter((file) => RegExp(`\\b${call}[(<]`).test(textOf(file)) && !home.test(file)),
    );
    expect(sources).toContain('src/index.ts');
    expect(strays).toEqual([]);
  });

  test("keeps each engine's Verilog under its name", async () => {
    const { engines = [] } = (await import(`@stripline/plugin-${name}`)).default;
    const files = engines.flatMap((engine) =>
      engine.sources.map((url) => `assets/${engine.name}/${url.pathname.split('/').at(-1)}`),
    );
    expect(globSync('assets/**/*.v', { cwd }).toSorted()).toEqual(files.toSorted());
  });
});
