// A tile as a strip: first its window of the moving volume, then its voxels with their ghost zone.

import { bytesOf, packFields, type Strip, type StripPart } from '@stripline/core/sdk';
import { voxelsIn } from '../../kinds/volume.ts';
import { ONE, type Triple } from '../arithmetic.ts';
import { type Box, eachVoxel, grown, halvesOf, sidesOf, tripleOf } from '../box.ts';
import type { Fluid } from '../steps.ts';
import { controlWordsFor, LANES, lanesOf, type Port, TABLE, WORD_BYTES } from './registers.ts';

/** The update and the force each reach one voxel further. */
const GHOST = 2;
const LEVEL_BYTES = 3;
const FLAGS_LOW = 24;

type State = Fluid<Int32Array>;

export interface Tile {
  /** The voxels to keep. */
  readonly box: Box;
  /** The voxels of the moving volume that they may sample. */
  readonly window: Box;
}

/** Where the results go, beside the warped levels. */
export interface Results {
  readonly field: Int32Array;
  readonly forces: Int32Array;
}

/** The part of the moving volume that the forces of a box depend on, under a field. */
export function reachOf(fluid: State, box: Box, field: Int32Array): Box {
  const [least, most] = [tripleOf(() => Infinity), tripleOf(() => 0)].map((corner) => [...corner]);
  eachVoxel(grown(box, 1, fluid.whole), fluid.whole, (index, position) => {
    for (let axis = 0; axis < fluid.axes; axis++) {
      const landing = fluid.landingOf(field, index, position, axis);
      least[axis] = Math.min(least[axis], landing);
      most[axis] = Math.max(most[axis], landing);
    }
  });
  return {
    start: tripleOf((axis) => (axis < fluid.axes ? Math.floor(least[axis] / ONE) : 0)),
    end: tripleOf((axis) => Math.ceil(most[axis] / ONE) + 1),
  };
}

function blocksOf(window: Box): Triple {
  const sides = sidesOf(window);
  return tripleOf((axis) => Math.ceil(sides[axis] / 2));
}

export function fitsWindow(window: Box, { shape }: Port): boolean {
  return voxelsIn(blocksOf(window)) <= 2 ** shape.windowBits;
}

/** Cuts a box until the rows and slices of each piece fit the engine's buffers. */
export function fitBuffers(fluid: State, box: Box, port: Port): Box[] {
  const [width, height] = sidesOf(grown(box, GHOST, fluid.whole));
  const isTooWide = width >= 2 ** port.shape.rowBits;
  if (!isTooWide && width * height < 2 ** port.shape.sliceBits) return [box];
  return halvesOf(box, isTooWide ? [0] : [0, 1]).flatMap((half) => fitBuffers(fluid, half, port));
}

function windowPart(fluid: State, window: Box): StripPart {
  const { start } = window;
  const [across, down, deep] = blocksOf(window);
  const input = Buffer.alloc(across * down * deep * WORD_BYTES);
  eachVoxel(window, fluid.whole, (index, position) => {
    const [x, y, z] = tripleOf((axis) => position[axis] - start[axis]);
    const block = ((z >> 1) * down + (y >> 1)) * across + (x >> 1);
    const bank = 4 * (z & 1) + 2 * (y & 1) + (x & 1);
    input.writeUIntLE(fluid.moving[index], block * WORD_BYTES + bank * LEVEL_BYTES, LEVEL_BYTES);
  });
  const controlWords = controlWordsFor('window', {
    windowFirstX: start[0],
    windowFirstY: start[1],
    windowFirstZ: start[2],
    windowLastX: window.end[0] - 1,
    windowLastY: window.end[1] - 1,
    windowLastZ: window.end[2] - 1,
    windowRowPitch: across,
    windowSlicePitch: across * down,
  });
  return { controlWords, input };
}

function flagsOf(position: Triple, sent: Box, kept: Box): number {
  const flags = { mode: 0, isFirst: 0, isLast: 0, isKept: 1 };
  position.forEach((at, axis) => {
    if (at === sent.start[axis]) flags.isFirst |= 1 << axis;
    if (at === sent.end[axis] - 1) flags.isLast |= 1 << axis;
    if (at < kept.start[axis] || at >= kept.end[axis]) flags.isKept = 0;
  });
  return packFields(TABLE.fields, flags);
}

function voxelPart(fluid: State, box: Box): StripPart {
  const sent = grown(box, GHOST, fluid.whole);
  const [width, height, depth] = sidesOf(sent);
  const lanes = new Int32Array(width * height * depth * LANES);
  let word = 0;
  eachVoxel(sent, fluid.whole, (index, position) => {
    for (let axis = 0; axis < fluid.axes; axis++) {
      lanes[word + axis] = fluid.field[axis * fluid.voxels + index];
      lanes[word + 3 + axis] = fluid.velocity[axis * fluid.voxels + index];
    }
    lanes[word + 6] = fluid.fixed[index] | (flagsOf(position, sent, box) << FLAGS_LOW);
    word += LANES;
  });
  const controlWords = controlWordsFor('tile', {
    rowPitch: width,
    slicePitch: width * height,
    tileStartX: sent.start[0],
    tileStartY: sent.start[1],
    tileStartZ: sent.start[2],
  });
  return { controlWords, input: bytesOf(lanes) };
}

export function stripOf(fluid: State, { box, window }: Tile, results: Results): Strip {
  return {
    ...windowPart(fluid, window),
    followedBy: [voxelPart(fluid, box)],
    outputBytes: voxelsIn(sidesOf(box)) * WORD_BYTES,
    commit(output) {
      const lanes = lanesOf(output);
      let word = 0;
      eachVoxel(box, fluid.whole, (index) => {
        for (let axis = 0; axis < fluid.axes; axis++) {
          results.field[axis * fluid.voxels + index] = lanes[word + axis];
          results.forces[axis * fluid.voxels + index] = lanes[word + 3 + axis];
        }
        fluid.warped[index] = lanes[word + 6];
        word += LANES;
      });
    },
    // A noisy link may never return a large tile whole.
    salvage: () => halvesOf(box).map((half) => stripOf(fluid, { box: half, window }, results)),
  };
}
