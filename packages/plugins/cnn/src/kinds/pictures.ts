// A folder of pictures to calibrate on. Unlike frames, they may differ in size.

import { defineKind } from '@stripline/core/sdk';

/** Their paths. */
export const picturesKind = defineKind<readonly string[]>({
  name: 'folder of pictures',
  findFault: (value) => (Array.isArray(value) ? undefined : 'it is no list'),
});
