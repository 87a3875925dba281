import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../product.fixture.ts';

const manifestOf = (folder) => JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));
const root = manifestOf('.');
const workspaces = root.workspaces
  .flatMap((entry) =>
    entry.endsWith('/*')
      ? readdirSync(join(ROOT, entry.slice(0, -2))).map((name) => entry.replace('*', name))
      : entry,
  )
  .filter((folder) => existsSync(join(ROOT, folder, 'package.json')))
  .map(manifestOf);
const isOurs = (name) => name.startsWith('@stripline/');

test('the root package depends on every workspace, and bundles it', () => {
  const names = workspaces.map(({ name }) => name).toSorted((a, b) => a.localeCompare(b));
  expect(Object.keys(root.dependencies).filter(isOurs)).toEqual(names);
  expect(root.bundleDependencies).toEqual(names);
});

test("no workspace lists an outside package, which would put this machine's binaries in the tarball", () => {
  expect(
    workspaces
      .flatMap(({ dependencies = {} }) => Object.keys(dependencies))
      .filter((name) => !isOurs(name)),
  ).toEqual([]);
});

test('outside packages are pinned, and the lock names no registry', () => {
  const versions = Object.entries({ ...root.dependencies, ...root.devDependencies }).filter(
    ([name]) => !isOurs(name),
  );
  expect(versions.filter(([, version]) => !/(^|@)\d+\.\d+\.\d+$/.test(version))).toEqual([]);
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toContain('"resolved": "http');
});
