import { readFile } from 'node:fs/promises';
import { defineFormat, inputError } from '@stripline/core/sdk';
import { weightsKind } from '../kinds/weights.ts';

const MOST_BYTES = 2 ** 31 - 1;

export const weightsFormat = defineFormat({
  name: 'Darknet weights or safetensors',
  kind: weightsKind,
  extensions: [],
  recognises: ({ isFolder }) => !isFolder,
  advise: () => 'Name the file of weights in it.',
  async read({ name, path, size }) {
    if (size <= MOST_BYTES) return { name, bytes: await readFile(path) };
    const message = `${name} has ${size} bytes, and weights may have ${MOST_BYTES}.`;
    throw inputError('file-too-large', message, 'Check that this is the right file.');
  },
});
