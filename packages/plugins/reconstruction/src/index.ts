import { definePlugin } from '@stripline/core/sdk';
import { reconstruct } from './operations/reconstruct.ts';

export default definePlugin({ name: 'reconstruction', apiVersion: 1, operations: [reconstruct] });
