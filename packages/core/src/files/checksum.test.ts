import zlib from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { crc32 } from './checksum.ts';

test("gives the standard check value, with zlib's function and without", () => {
  const [digits, own] = [Buffer.from('123456789'), zlib.crc32];
  expect(crc32(digits)).toBe(0xcbf43926);
  onTestFinished(() => void Object.defineProperty(zlib, 'crc32', { value: own }));
  Object.defineProperty(zlib, 'crc32', { value: undefined });
  expect(crc32(digits)).toBe(0xcbf43926);
});
