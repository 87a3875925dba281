import { definePlugin } from '@stripline/core/sdk';
import { mogEngine } from './mixture/engine/engine.ts';
import { motionEngine } from './motion/engine/engine.ts';
import { mog } from './operations/mog.ts';
import { motion } from './operations/motion.ts';
import { vehicles } from './operations/vehicles.ts';

export default definePlugin({
  name: 'mog',
  apiVersion: 1,
  operations: [mog, motion, vehicles],
  engines: [mogEngine, motionEngine],
});
