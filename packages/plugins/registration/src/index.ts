import { definePlugin } from '@stripline/core/sdk';
import { fluidEngine } from './fluid/engine/engine.ts';
import { formats } from './formats/index.ts';
import { register } from './operations/register.ts';
import { warp } from './operations/warp.ts';

export {
  type Geometry,
  type Volume,
  volumeKind,
  type Voxels,
  type VoxelType,
} from './kinds/volume.ts';

export default definePlugin({
  name: 'registration',
  apiVersion: 1,
  operations: [register, warp],
  formats,
  engines: [fluidEngine],
});
