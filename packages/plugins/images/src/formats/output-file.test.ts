import { devNull } from 'node:os';
import { expect, test } from 'vitest';
import { writeParts } from './output-file.ts';

// Pages that are never touched take no memory.
test('a part may be over 2 GiB', async () => {
  await expect(writeParts(devNull, [new Uint8Array(2 ** 31 + 8)])).resolves.toBeUndefined();
});
