// Each lane searches a block of its own, so nothing is ever summed or compared across lanes, and
// any block size runs at full width. Sums need 16 bits, so even and odd lanes are kept apart.

import { times } from '@stripline/core/sdk';
import {
  defineRoutine,
  type FunctionBuilder,
  type Int,
  type Pointer,
  type ProgramSource,
  type Vector,
} from '@stripline/core/vector';
import type { Box } from '@stripline/plugin-images';
import { holds, partitionsOf, type Search, tilesOf } from '../blocks.ts';

/** The blocks of a part: as many as the widest vector has bytes. */
export const GROUP = 64;
/**
 * A block's reach is given as four planes of bytes, and a move as its distance in each direction.
 */
export const DIRECTIONS = ['left', 'right', 'up', 'down'] as const;
/** A move is its pixel within the window, and then its distances. */
const MOVE_BYTES = 4 * (1 + DIRECTIONS.length);
/** A partition's best is its SAD and its move's index, each of even and of odd lanes. */
const BEST_VECTORS = 4;

export type Shape = Pick<Search, 'block' | 'variable' | 'range'>;

type Halves = readonly Vector[];

/** The scratch holds a vector for each pixel of the block and of its window, and then the bests. */
export function scratchVectors({
  block,
  range,
  variable,
}: Shape): Record<'window' | 'bests' | 'end', number> {
  const window = block.width * block.height;
  const bests = window + (block.width + 2 * range) * (block.height + 2 * range);
  return { window, bests, end: bests + BEST_VECTORS * partitionsOf({ block, variable }).length };
}

function halvesOf(code: FunctionBuilder, bytes: Vector): Halves {
  const pairs = code.reinterpret('u16', bytes);
  return [code.apply('and', pairs, code.splat('u16', 0xff)), code.shift('shiftRight', pairs, 8)];
}

/** Adds pairs of bytes as they lie, and takes the odd lanes' carries out once, at the end. */
function sadOf(
  code: FunctionBuilder,
  { block, range }: Shape,
  tile: Box,
  pixels: Pointer,
  window: Pointer,
): Halves {
  const { vectorBytes } = code;
  const [mixed, odd] = times(2, () => code.variable(code.splat('u16', 0)));
  code.for(tile.y, tile.y + tile.height, 1, (y) => {
    const ours = code.advance(pixels, code.scalar('mul', y, block.width * vectorBytes));
    const theirs = code.advance(
      window,
      code.scalar('mul', y, (block.width + 2 * range) * vectorBytes),
    );
    for (let x = tile.x; x < tile.x + tile.width; x++) {
      const pair = [ours, theirs].map((row) => code.load('u8', row, x * vectorBytes));
      const differences = code.reinterpret(
        'u16',
        code.apply('sub', code.apply('max', ...pair), code.apply('min', ...pair)),
      );
      code.assign(mixed, code.apply('add', mixed, differences));
      code.assign(odd, code.apply('add', odd, code.shift('shiftRight', differences, 8)));
    }
  });
  return [code.apply('sub', mixed, code.shift('shiftLeft', odd, 8)), odd];
}

/** The SAD of every partition. Each one but a tile is the sum of two halves that come before it. */
function sadsOf(code: FunctionBuilder, shape: Shape, pixels: Pointer, window: Pointer): Halves[] {
  const partitions = partitionsOf(shape);
  const sads = tilesOf(shape).map((tile) => sadOf(code, shape, tile, pixels, window));
  for (const box of partitions.slice(sads.length)) {
    const [width, height] =
      box.width >= box.height ? [box.width / 2, box.height] : [box.width, box.height / 2];
    const [a, b] = sads.filter((_, index) => {
      const part = partitions[index];
      return part.width === width && part.height === height && holds(box, part);
    });
    sads.push(a.map((half, parity) => code.apply('add', half, b[parity])));
  }
  return sads;
}

/** All ones in the lanes whose block the move would take out of the frame. */
function outsideOf(code: FunctionBuilder, reach: readonly Vector[], move: Pointer): Halves {
  const isOutside = reach
    .map((most, index) =>
      code.apply('lessThan', most, code.splat('u8', code.loadInt('s32', move, 4 * (1 + index)))),
    )
    .reduce((a, b) => code.apply('or', a, b));
  return halvesOf(code, isOutside).map((half) =>
    code.apply('lessThan', code.splat('u16', 0), half),
  );
}

function keepIfBetter(
  code: FunctionBuilder,
  sad: Vector,
  index: Vector,
  bests: Pointer,
  slot: number,
): void {
  const [sadAt, indexAt] = [slot, slot + 2].map((vector) => vector * code.vectorBytes);
  const best = code.load('u16', bests, sadAt);
  const isBetter = code.apply('lessThan', sad, best);
  code.store(code.apply('min', sad, best), bests, sadAt);
  code.store(
    code.apply('select', isBetter, index, code.load('u16', bests, indexAt)),
    bests,
    indexAt,
  );
}

/** Copies the vectors at `count` offsets from `planes`, so that the search reads them in order. */
function gather(
  code: FunctionBuilder,
  planes: Pointer,
  offsets: Pointer,
  count: number,
  to: Pointer,
): void {
  code.for(0, count, 1, (index) => {
    const offset = code.loadInt('s32', code.advance(offsets, code.scalar('mul', index, 4)));
    code.store(
      code.load('u8', code.advance(planes, offset)),
      code.advance(to, code.scalar('mul', index, code.vectorBytes)),
    );
  });
}

function search(
  code: FunctionBuilder,
  shape: Shape,
  scratch: Pointer,
  moves: Pointer,
  reach: readonly Vector[],
): void {
  const { vectorBytes } = code;
  const layout = scratchVectors(shape);
  const [window, bests] = [layout.window, layout.bests].map((vector) =>
    code.advance(scratch, vector * vectorBytes),
  );
  code.for(0, (layout.end - layout.bests) * vectorBytes, vectorBytes, (offset) =>
    code.store(code.splat('u16', 0xffff), code.advance(bests, offset)),
  );
  code.for(0, (2 * shape.range + 1) ** 2, 1, (index) => {
    const move = code.advance(moves, code.scalar('mul', index, MOVE_BYTES));
    const moved = code.advance(window, code.scalar('mul', code.loadInt('s32', move), vectorBytes));
    const sads = sadsOf(code, shape, scratch, moved);
    const [outside, indices] = [outsideOf(code, reach, move), code.splat('u16', index)];
    sads.forEach((halves, partition) => {
      halves.forEach((sad, parity) => {
        keepIfBetter(
          code,
          code.apply('or', sad, outside[parity]),
          indices,
          bests,
          BEST_VECTORS * partition + parity,
        );
      });
    });
  });
}

/**
 * Writes a plane of SADs and a plane of move indices for each partition, with the lanes in order.
 */
function report(
  code: FunctionBuilder,
  shape: Shape,
  scratch: Pointer,
  results: Pointer,
  planeBytes: Int,
): void {
  const { vectorBytes } = code;
  const { bests, end } = scratchVectors(shape);
  const lanes = code.laneCount('u16');
  const to = code.variable(results);
  code.for(bests * vectorBytes, end * vectorBytes, 2 * vectorBytes, (offset) => {
    const [even, odd] = times(2, (parity) =>
      code.load('u16', code.advance(scratch, offset), parity * vectorBytes),
    );
    for (const half of [0, 1]) {
      const zipped = code.shuffle(
        even,
        odd,
        (lane) => (lane % 2) * lanes + ((half * lanes + lane) >> 1),
      );
      code.store(zipped, to, half * vectorBytes);
    }
    code.assign(to, code.advance(to, planeBytes));
  });
}

/**
 * The frames are in phases, and `offsets` finds in them each pixel of a block, then of a window.
 */
export function searchProgram(shape: Shape): ProgramSource {
  return defineRoutine((code) => {
    const [previous, current, offsets, moves, reaches, results, scratch] = times(7, () =>
      code.parameter('pointer'),
    );
    const [lanes, part] = times(2, () => code.parameter('int'));
    const { window, bests } = scratchVectors(shape);
    const first = code.scalar('mul', part, GROUP);
    code.for(first, code.scalar('add', first, GROUP), code.vectorBytes, (lane) => {
      gather(code, code.advance(current, lane), offsets, window, scratch);
      gather(
        code,
        code.advance(previous, lane),
        code.advance(offsets, 4 * window),
        bests - window,
        code.advance(scratch, window * code.vectorBytes),
      );
      const reach = DIRECTIONS.map((_, plane) =>
        code.load(
          'u8',
          code.advance(reaches, code.scalar('add', lane, code.scalar('mul', lanes, plane))),
        ),
      );
      search(code, shape, scratch, moves, reach);
      report(
        code,
        shape,
        scratch,
        code.advance(results, code.scalar('mul', lane, 2)),
        code.scalar('mul', lanes, 2),
      );
    });
  });
}
