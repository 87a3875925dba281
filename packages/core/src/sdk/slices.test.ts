import { expect, test } from 'vitest';
import { inSlices } from './slices.ts';

test('endless work shows its progress, hears of a cancellation, and tidies up', async () => {
  const labels = new Set();
  function* endless() {
    try {
      yield { label: 'Counting', done: 0 };
      for (;;) yield;
    } finally {
      labels.add('Tidied');
    }
  }
  const cancelling = new AbortController();
  setTimeout(() => cancelling.abort());
  const context = { signal: cancelling.signal, progress: ({ label }) => labels.add(label) };
  await expect(inSlices(endless(), context)).rejects.toThrow('aborted');
  expect([...labels]).toEqual(['Counting', 'Tidied']);
});
