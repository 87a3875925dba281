import { definePlugin } from '@stripline/core/sdk';
import { formats } from './formats/index.ts';
import { cells } from './operations/cells.ts';
import { extract } from './operations/extract.ts';
import { lvs } from './operations/lvs.ts';

export * from './kinds/netlist.ts';

export default definePlugin({
  name: 'netlist',
  apiVersion: 1,
  operations: [extract, lvs, cells],
  formats,
});
