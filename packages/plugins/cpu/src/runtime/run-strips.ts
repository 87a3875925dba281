// Native code works on the caller's arrays where they lie. WebAssembly cannot reach them, so each
// strip's rows are copied into the arena and out again, as are rows too narrow for a whole vector.

import { bytesOf, chunksOf, type Image } from '@stripline/core/sdk';
import { POINTER_BYTES, REGIONS } from '../compiler/commands.ts';
import { type RowSpan, strideOf, type StripSchedule } from '../compiler/schedule.ts';
import type { Arena } from './arena.ts';
import type { Binary } from './binary.ts';
import type { Pool, Ticket } from './pool.ts';
import { writePointer } from './tickets.ts';

/** Enough in a round that threads even out, and few enough that the copies stay in the cache. */
const COPIED_STRIPS_PER_THREAD = 2;

export interface StripRun {
  readonly binary: Binary;
  readonly strips: readonly StripSchedule[];
  /** The plan's externals: the inputs first. */
  readonly images: readonly Image[];
  readonly inputCount: number;
  readonly constants: Uint8Array;
  readonly threads: number;
}

interface Staged {
  readonly image: Image;
  readonly span: RowSpan;
  readonly offset: number;
}

function rowBytesOf({ data, height }: Image): number {
  return data.byteLength / height;
}

function copyRows(
  arena: Arena,
  direction: 'read' | 'write',
  { image, span, offset }: Staged,
): void {
  const [rowBytes, stride] = [rowBytesOf(image), strideOf(image)];
  const bytes = bytesOf(image.data);
  const rowsAtOnce = rowBytes === stride ? span.end - span.first : 1;
  for (let y = span.first; y < span.end; y += rowsAtOnce) {
    const rows = bytes.subarray(y * rowBytes, (y + rowsAtOnce) * rowBytes);
    arena[direction](offset + (y - span.first) * stride, rows);
  }
}

export function runStrips(arena: Arena, pool: Pool, run: StripRun): void {
  const { binary, strips, images, inputCount, threads } = run;
  const { base, addressOf } = arena.link(binary);
  const addresses = images.map((image) =>
    rowBytesOf(image) === strideOf(image) ? addressOf?.(image.data) : undefined,
  );
  arena.clear();
  const constants = arena.add(run.constants);
  const roundStart = arena.top;

  const prepare = ({ commands, spans }: StripSchedule, results: Staged[]): Ticket => {
    const regions = arena.allocate((REGIONS.externals + images.length) * POINTER_BYTES);
    const setRegion = (region: number, pointer: number): void =>
      writePointer(arena.view, regions + region * POINTER_BYTES, pointer);
    const stage = (image: Image, span: RowSpan, isInput: boolean): number => {
      const staged = {
        image,
        span,
        offset: arena.allocate((span.end - span.first) * strideOf(image)),
      };
      if (isInput) copyRows(arena, 'write', staged);
      else results.push(staged);
      return base + staged.offset;
    };
    setRegion(REGIONS.constants, base + constants);
    images.forEach((image, index) => {
      const [address, span] = [addresses[index], spans[index]];
      const pointer =
        address === undefined
          ? stage(image, span, index < inputCount)
          : address + span.first * strideOf(image);
      setRegion(REGIONS.externals + index, pointer);
    });
    return [arena.add(commands), regions, commands.byteLength];
  };

  const copiedAtOnce = threads === 1 ? 1 : threads * COPIED_STRIPS_PER_THREAD;
  for (const round of chunksOf(strips, addressOf ? strips.length : copiedAtOnce)) {
    const results: Staged[] = [];
    arena.top = roundStart;
    const tickets = round.map((strip) => prepare(strip, results));
    pool.run(
      binary,
      tickets,
      round.reduce((most, strip) => Math.max(most, strip.scratchBytes), 0),
      threads,
    );
    for (const staged of results) copyRows(arena, 'read', staged);
  }
}
