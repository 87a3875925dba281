import { join } from 'node:path';
import { defineFormat, inputError } from '@stripline/core/sdk';
import { listImages } from '@stripline/plugin-images';
import { picturesKind } from '../kinds/pictures.ts';

export const picturesFormat = defineFormat({
  name: 'a folder of pictures',
  kind: picturesKind,
  extensions: [],
  recognises: ({ isFolder }) => isFolder,
  advise: () => 'Name the folder that the pictures are in.',
  async read({ path, name }) {
    const { names } = await listImages(path, name);
    if (names.length > 0) return names.map((entry) => join(name, entry));
    throw inputError('no-frames', `${name} holds no images.`, 'Name the folder they are in.');
  },
});
