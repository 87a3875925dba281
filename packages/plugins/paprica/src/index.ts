import { definePlugin, textFormat } from '@stripline/core/sdk';
import { papricaEngine } from './block/engine/engine.ts';
import { drc } from './operations/drc.ts';
import { paprica } from './operations/paprica.ts';

export default definePlugin({
  name: 'paprica',
  apiVersion: 1,
  operations: [drc, paprica],
  formats: [textFormat],
  engines: [papricaEngine],
});
