import { bytesOf, defineKernel } from '@stripline/core/sdk';
import type { SearchInput, SearchOutput } from './blocks.ts';
import { referenceSearch } from './reference.ts';

const DIFFERENCES_PER_MS = 40_000_000;

export const blockSearch = defineKernel<SearchInput, SearchOutput>({
  name: 'motion',
  reference: referenceSearch,
  cpu: async (input, processor) => (await import('./cpu/run.ts')).searchOnCpu(input, processor),
  cpuMs: ({ current, range }) => (current.data.length * (2 * range + 1) ** 2) / DIFFERENCES_PER_MS,
  // Vector code skips nothing, since a tile's SAD costs it no more than its bound.
  agrees: (actual, expected) =>
    Buffer.compare(bytesOf(actual.matches), bytesOf(expected.matches)) === 0 &&
    [0, expected.skipped].includes(actual.skipped),
});
