import { definePlugin } from '@stripline/core/sdk';
import { pipelineEngine } from './pipeline/engine.ts';

export default definePlugin({ name: 'overlay', apiVersion: 1, engines: [pipelineEngine] });
