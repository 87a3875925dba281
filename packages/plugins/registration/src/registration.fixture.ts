import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TestBench } from '@stripline/authoring';
import { afterAll } from 'vitest';
import registration from './index.ts';
import { VOXEL_TYPES, voxelsIn } from './kinds/volume.ts';
import { UNPLACED } from './volume/grid.ts';

export const bench = await TestBench.open(registration);
export const folder = mkdtempSync(join(tmpdir(), 'stripline-'));
afterAll(async () => {
  await bench.close();
  rmSync(folder, { recursive: true });
});

export function painted(size, valueAt, type = 'u8') {
  const [width, height] = size;
  const data = VOXEL_TYPES[type].array.from({ length: voxelsIn(size) }, (_, at) =>
    valueAt(at % width, Math.floor(at / width) % height, Math.floor(at / width / height)),
  );
  return { size, type, data };
}

export const texture = (x, y, z) =>
  128 + 120 * Math.sin(x / 2.5 + 1) * Math.cos(y / 2.7) * Math.cos(z / 2.3);

export function placed(volume, matrix) {
  return { ...volume, geometry: { ...UNPLACED, sform: { code: 1, matrix } } };
}

export function fieldOf(size, moveAt) {
  const parts = size.map((_, axis) => [
    ...painted(size, (...point) => moveAt(...point)[axis], 'f32').data,
  ]);
  return { size, components: size.length, type: 'f32', data: Float32Array.from(parts.flat()) };
}

/** A texture, the same under a smooth warp, and that warp. */
export function knownPair(size) {
  const moveAt = (...point) => {
    const bump = size.reduce(
      (product, side, axis) => product * Math.sin((Math.PI * point[axis]) / (side - 1)),
      1,
    );
    return [2.5 * bump, -2 * bump, size.length === 3 ? bump : 0];
  };
  const fixed = painted(
    size,
    (...point) => texture(...moveAt(...point).map((move, axis) => point[axis] - move)),
    'f32',
  );
  return { inputs: [fixed, painted(size, texture, 'f32')], truth: fieldOf(size, moveAt).data };
}

export const SMALL = painted([6, 5, 4], texture);
