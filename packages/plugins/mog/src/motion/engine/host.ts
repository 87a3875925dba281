// A strip is one block: its pixels, those of the same place in the frame before, and its window.

import {
  controlWord,
  type EnginePort,
  groupBy,
  type Image,
  packFields,
  type Strip,
  times,
} from '@stripline/core/sdk';
import type { Box } from '@stripline/plugin-images';
import {
  BOUNDS,
  gridOf,
  partitionsOf,
  reachOf,
  type SearchInput,
  type SearchOutput,
} from '../blocks.ts';
import { RESULT_BYTES, TABLE } from './registers.ts';

const { registers, fields } = TABLE;

function pixelWord(register: number, column: number, row: number): number {
  return controlWord(
    register,
    packFields({ column: fields.column, row: fields.row }, { column, row }),
  );
}

function setupOf({ block, variable, bound }: SearchInput): number[] {
  const mode = packFields(
    { bound: fields.bound, variable: fields.variable },
    { bound: variable ? BOUNDS.indexOf(bound) : 0, variable: Number(variable) },
  );
  return [
    controlWord(registers.mode, mode),
    pixelWord(registers.block, block.width - 1, block.height - 1),
  ];
}

function rowsOf({ data, width: stride }: Image, { x, y, width, height }: Box): Uint8Array[] {
  return times(
    height,
    (row) => data.subarray((y + row) * stride + x, (y + row) * stride + x + width) as Uint8Array,
  );
}

/** The engine counts from the newest pixel, so each size of partition comes back in reverse. */
function engineOrder(input: SearchInput): number[] {
  const partitions = partitionsOf(input);
  const bySize = groupBy(
    partitions.keys(),
    (index) => `${partitions[index].width}x${partitions[index].height}`,
  );
  return [...bySize.values()].flatMap((indices) => indices.toReversed());
}

export async function searchOnBoard(
  input: SearchInput,
  port: EnginePort<'units'>,
): Promise<SearchOutput> {
  const { previous, current, range } = input;
  const [blocks, order] = [gridOf(current, input.block), engineOrder(input)];
  const matches = new Int32Array(3 * order.length * blocks.length);
  let skipped = 0;

  function stripOf(block: Box, index: number): Strip {
    const { left, right, up, down } = reachOf(block, current, range);
    const window = {
      x: block.x - left,
      y: block.y - up,
      width: block.width + left + right,
      height: block.height + up + down,
    };
    const still = { column: left + block.width - 1, row: up + block.height - 1 };
    return {
      controlWords: [
        pixelWord(registers.window, window.width - 1, window.height - 1),
        pixelWord(registers.still, still.column, still.row),
      ],
      input: Buffer.concat(
        [rowsOf(current, block), rowsOf(previous, block), rowsOf(previous, window)].flat(),
      ),
      outputBytes: RESULT_BYTES * (order.length + 1),
      commit(output) {
        const words = Buffer.from(output);
        order.forEach((partition, word) => {
          const [sad, place] = [0, 2].map((offset) =>
            words.readUInt16LE(RESULT_BYTES * word + offset),
          );
          const [column, row] = [place % 2 ** fields.row.low, place >> fields.row.low];
          matches.set(
            [column - still.column, row - still.row, sad],
            3 * (index * order.length + partition),
          );
        });
        skipped += words.readUInt32LE(RESULT_BYTES * order.length);
      },
    };
  }

  function* strips(): Generator<Strip> {
    for (const [index, block] of blocks.entries()) yield stripOf(block, index);
  }
  await port.stream(setupOf(input), strips());
  return { matches, skipped };
}
