// Reads a user's TypeScript or JavaScript, with no install or build.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import * as files from '@stripline/core/files';
import * as passes from '@stripline/core/passes';
import * as sdk from '@stripline/core/sdk';
import * as vector from '@stripline/core/vector';
import * as wasm from '@stripline/core/wasm';
import { createJiti } from 'jiti';

const LOAD_DEADLINE_MS = 30_000;
/** The built-in plugins that have more than a default export to offer. */
const PUBLIC_PLUGINS = [
  'cnn',
  'filters',
  'images',
  'layout',
  'layout/geometry',
  'morphology',
  'netlist',
  'registration',
];

const { resolve } = createRequire(import.meta.url);

/** With these, a loose file needs no install, and shares our copy of the SDK. */
const virtualModules = {
  'stripline/sdk': sdk,
  'stripline/sdk/files': files,
  'stripline/sdk/passes': passes,
  'stripline/sdk/wasm': wasm,
  'stripline/sdk/vector': vector,
};

/** These load only if they are imported. */
const alias = Object.fromEntries([
  ['stripline/testing', resolve('@stripline/authoring')],
  ...PUBLIC_PLUGINS.map((name) => [
    `stripline/plugins/${name}`,
    resolve(`@stripline/plugin-${name}`),
  ]),
]) as Record<string, string>;

/** The default export of a user's module, read afresh. */
export async function loadDefaultExport(path: string): Promise<unknown> {
  const jiti = createJiti(import.meta.url, {
    // The default interop wraps modules in proxies, which slows hot loops 20 times.
    interopDefault: false,
    moduleCache: false,
    fsCache: join(files.cacheFolder(), 'transpiled'),
    virtualModules,
    alias,
  });
  // Through `evalModule`, plain JavaScript is transformed too, and so sees the virtual modules.
  const loading = jiti.evalModule(readFileSync(path, 'utf8'), {
    filename: path,
    async: true,
    forceTranspile: true,
  });
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('it took over 30 s')), LOAD_DEADLINE_MS);
  });
  try {
    return ((await Promise.race([loading, deadline])) as { default?: unknown }).default;
  } finally {
    clearTimeout(timer);
  }
}
