import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const buildFolder = (name) => fileURLToPath(new URL(`build/${name}`, import.meta.url));

export default defineConfig({
  test: {
    include: ['{packages,apps,tools}/**/*.test.ts'],
    exclude: ['**/node_modules/**', '**/dist/**'],
    // The first test to need a virtual board waits for Yosys.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Built workspaces load as users load them, so that each has one copy.
    server: { deps: { external: [/\/(dist|generated)\//] } },
    // Tests never touch the user's own daemon or cache.
    env: { STRIPLINE_HOME: buildFolder('test-home'), STRIPLINE_CACHE: buildFolder('test-cache') },
  },
});
