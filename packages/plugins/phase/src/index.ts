import { definePlugin } from '@stripline/core/sdk';
import { formats } from './formats/index.ts';
import { phaseAssign } from './operations/phase-assign.ts';
import { phaseCorrect } from './operations/phase-correct.ts';

export default definePlugin({
  name: 'phase',
  apiVersion: 1,
  operations: [phaseAssign, phaseCorrect],
  formats,
});
