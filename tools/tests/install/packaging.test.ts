import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { ROOT } from '../product.fixture.ts';

const manifestAt = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
const root = manifestAt('package.json');
const patterns = root.workspaces.map((pattern) => `${pattern}/package.json`);
const workspaces = globSync(patterns, { cwd: ROOT }).map(manifestAt);
const names = workspaces.map(({ name }) => name).toSorted((a, b) => a.localeCompare(b));
const isOurs = (name) => name.startsWith('@stripline/');

test('the root package depends on every workspace, and bundles it', () => {
  expect(Object.keys(root.dependencies).filter(isOurs)).toEqual(names);
  expect(root.bundleDependencies).toEqual(names);
});

test("no workspace lists an outside package, which would put this machine's binaries in the tarball", () => {
  const needed = workspaces.flatMap(({ dependencies = {} }) => Object.keys(dependencies));
  expect(needed.filter((name) => !names.includes(name))).toEqual([]);
});

test('outside packages are pinned, and the lock names no registry', () => {
  const versions = Object.entries({ ...root.dependencies, ...root.devDependencies }).filter(
    ([name]) => !isOurs(name),
  );
  expect(versions.filter(([, version]) => !/(^|@)\d+\.\d+\.\d+$/.test(version))).toEqual([]);
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toContain('"resolved": "http');
});
