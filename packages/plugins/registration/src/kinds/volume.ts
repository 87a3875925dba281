import { defineKind } from '@stripline/core/sdk';

/** Each type of voxel, with its array and its number in a NIfTI header. */
export const VOXEL_TYPES = {
  u8: { array: Uint8Array, code: 2 },
  s8: { array: Int8Array, code: 256 },
  u16: { array: Uint16Array, code: 512 },
  s16: { array: Int16Array, code: 4 },
  u32: { array: Uint32Array, code: 768 },
  s32: { array: Int32Array, code: 8 },
  f32: { array: Float32Array, code: 16 },
  f64: { array: Float64Array, code: 64 },
} as const;

/** How a volume's samples are stored. */
export type VoxelType = keyof typeof VOXEL_TYPES;

/** The array of any `VoxelType`. */
export type Voxels =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | Float32Array
  | Float64Array;

/** The longest side that NIfTI-1 can state. */
export const LONGEST_SIDE = 32_767;

/** The values of NIfTI's `intent_code` that matter here. */
export const INTENTS = { labels: 1002, worldDisplacements: 1006, vectors: 1007 } as const;

/** The `intent_name` of our fields. ITK's have the same code and shape, but are in millimetres. */
export const IN_VOXELS = 'voxels';

/** Where voxels lie in the world, in both of NIfTI's ways. A way whose code is 0 is not in use. */
export interface Geometry {
  /** Along x, y and z. */
  readonly spacing: readonly number[];
  /** NIfTI's `xyzt_units`. */
  readonly units: number;
  readonly qform: {
    readonly code: number;
    /** The parts b, c and d of the rotation. */
    readonly quaternion: readonly number[];
    readonly origin: readonly number[];
    /** -1 if z is mirrored, and otherwise 1. */
    readonly handedness: number;
  };
  readonly sform: {
    readonly code: number;
    /** Three rows of four, which take (x, y, z, 1) to the world. */
    readonly matrix: readonly number[];
  };
}

/** Samples on a grid of two or three axes. x runs fastest, and each component is a whole volume. */
export interface Volume {
  /** Along x and y, and z if there is one. */
  readonly size: readonly number[];
  /** For a field of vectors. 1 by default. */
  readonly components?: number;
  readonly type: VoxelType;
  readonly data: Voxels;
  /** A sample stands for `slope * sample + intercept`. By default it stands for itself. */
  readonly scale?: { readonly slope: number; readonly intercept: number };
  /** By default, voxels of side 1 at no known place. */
  readonly geometry?: Geometry;
  /** NIfTI's `intent_code`, such as 1002 for labels. */
  readonly intent?: number;
  /** NIfTI's `intent_name`, of which a file keeps 15 characters. */
  readonly intentName?: string;
}

/** The number of voxels in a grid. */
export function voxelsIn(size: readonly number[]): number {
  return size.reduce((product, side) => product * side, 1);
}

export function isFloat(type: VoxelType): boolean {
  return type === 'f32' || type === 'f64';
}

function findVolumeFault(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return 'it is not an object';
  const { size, components = 1, type, data } = value as Volume;
  const isSide = (side: number): boolean =>
    Number.isInteger(side) && side >= 1 && side <= LONGEST_SIDE;
  if (!Array.isArray(size) || ![2, 3].includes(size.length) || !size.every(isSide)) {
    return `size is not two or three whole numbers from 1 to ${LONGEST_SIDE}`;
  }
  if (!isSide(components)) return `components is ${components}`;
  if (!Object.hasOwn(VOXEL_TYPES, type)) return `type is "${type}"`;
  const [{ array }, samples] = [VOXEL_TYPES[type], components * voxelsIn(size)];
  if (!(data instanceof array)) return `data is not a ${array.name}`;
  return data.length === samples ? undefined : `data holds ${data.length} samples, not ${samples}`;
}

/** The kind of a `Volume`, for ports. */
export const volumeKind = defineKind<Volume>({ name: 'volume', findFault: findVolumeFault });
