import { definePlugin, textFormat } from '@stripline/core/sdk';
import { mapEngine } from './chain/engine/engine.ts';
import { mapDilate, mapErode } from './operations/dilate-erode.ts';
import { map } from './operations/map.ts';

export default definePlugin({
  name: 'map',
  apiVersion: 1,
  operations: [map, mapDilate, mapErode],
  formats: [textFormat],
  engines: [mapEngine],
});
