import { definePlugin } from '@stripline/core/sdk';
import { track } from './operations/track.ts';
import { patchEngine } from './patch/engine/engine.ts';

export default definePlugin({
  name: 'tracking',
  apiVersion: 1,
  operations: [track],
  engines: [patchEngine],
});
