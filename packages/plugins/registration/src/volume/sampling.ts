import { isFloat, type Volume, VOXEL_TYPES, voxelsIn } from '../kinds/volume.ts';

export const INTERPOLATIONS = ['linear', 'nearest'] as const;

export type Interpolation = (typeof INTERPOLATIONS)[number];

/** Gives the stored sample at any point. Points outside clamp to the border. */
export type Sampler = (x: number, y: number, z: number) => number;

const clamped = (position: number, side: number): number =>
  Math.min(Math.max(position, 0), side - 1);
const mixed = (low: number, high: number, share: number): number => low + share * (high - low);

export function samplerOf(
  { size, data }: Volume,
  interpolation: Interpolation,
  component = 0,
): Sampler {
  const [width, height, depth = 1] = size;
  const [start, slice] = [component * voxelsIn(size), width * height];
  if (interpolation === 'nearest') {
    return (x, y, z) =>
      data[
        start +
          Math.round(clamped(z, depth)) * slice +
          Math.round(clamped(y, height)) * width +
          Math.round(clamped(x, width))
      ];
  }
  return (freeX, freeY, freeZ) => {
    const x = clamped(freeX, width);
    const y = clamped(freeY, height);
    const z = clamped(freeZ, depth);
    const across = x - Math.floor(x);
    const down = y - Math.floor(y);
    const deeper = z - Math.floor(z);
    const inRow = (at: number): number => mixed(data[at], data[across > 0 ? at + 1 : at], across);
    const inSlice = (at: number): number =>
      mixed(inRow(at), inRow(down > 0 ? at + width : at), down);
    const corner = start + Math.floor(z) * slice + Math.floor(y) * width + Math.floor(x);
    return deeper > 0 ? mixed(inSlice(corner), inSlice(corner + slice), deeper) : inSlice(corner);
  };
}

/** The volume at x - u, in its own units and type, on the field's grid. The field is in voxels. */
export function warpVolume(volume: Volume, field: Volume, interpolation: Interpolation): Volume {
  const { size, type, components = 1 } = volume;
  const [width, height, depth = 1] = size;
  const voxels = voxelsIn(size);
  const data = new VOXEL_TYPES[type].array(volume.data.length);
  const { slope = 1, intercept = 0 } = field.scale ?? {};
  const move = (axis: number, index: number): number =>
    axis < size.length ? slope * field.data[axis * voxels + index] + intercept : 0;
  const rounds = !isFloat(type);
  for (let component = 0; component < components; component++) {
    const sampleAt = samplerOf(volume, interpolation, component);
    for (let row = 0; row < height * depth; row++) {
      const [y, z] = [row % height, Math.floor(row / height)];
      for (let x = 0, index = row * width; x < width; x++, index++) {
        const sample = sampleAt(x - move(0, index), y - move(1, index), z - move(2, index));
        data[component * voxels + index] = rounds ? Math.round(sample) : sample;
      }
    }
  }
  return { ...volume, data, geometry: field.geometry ?? volume.geometry };
}
