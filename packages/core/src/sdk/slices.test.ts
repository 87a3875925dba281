import { expect, test } from 'vitest';
import { inSlices } from './slices.ts';

test('endless work shows its progress, and hears of a cancellation from a timer', async () => {
  function* endless() {
    for (let done = 0; ; done++) yield { label: 'Counting', done };
  }
  const labels = new Set();
  const cancelling = new AbortController();
  setTimeout(() => cancelling.abort());
  const context = { signal: cancelling.signal, progress: ({ label }) => labels.add(label) };
  await expect(inSlices(endless(), context)).rejects.toThrow('aborted');
  expect([...labels]).toEqual(['Counting']);
});
