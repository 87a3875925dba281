import { definePlugin } from 'stripline/sdk';
import { operation } from './operations/my-sample.ts';
import { engine } from './sums/engine.ts';

export default definePlugin({
  name: 'my-sample',
  apiVersion: 1,
  operations: [operation],
  engines: [engine],
});
