import { lookUp, remember, times } from '@stripline/core/sdk';
import type { Int, Pointer } from '@stripline/core/vector';
import { ALIGNMENT } from './commands.ts';
import { type RowContext, type StepPosition, ValueEmitter } from './emit-values.ts';
import { interleave } from './interleave.ts';
import type { Loop, RowSource, Write } from './plan.ts';
import { bytesOfType } from './select-lanes.ts';

/** The caller's images are fetched this far ahead, while the loops between work from the cache. */
const PREFETCH_BYTES = 2048;

function samplesPerPixel({ store, planes }: Write): number {
  return store.kind === 'buffer' && store.spread ? 2 : planes.length;
}

/** Whether a row is the furthest down of those that a loop uses in its store. */
function leads(row: Write | RowSource, { size, sources }: Loop): boolean {
  if (!('rows' in row)) return true;
  const middle = size.height >> 1;
  return !sources.some(
    ({ store, rows }) => store === row.store && rows.rowFor(middle) > row.rows.rowFor(middle),
  );
}

/** One step of a loop, at pixel x. */
export class StepEmitter implements StepPosition {
  readonly row: RowContext;
  readonly x: Int;
  readonly values: ValueEmitter;
  readonly #loop: Loop;
  readonly #offsets = new Map<number, Int>();
  readonly #addresses = new Map<Write | RowSource, Pointer>();

  constructor(row: RowContext, loop: Loop, x: Int) {
    this.row = row;
    this.x = x;
    this.#loop = loop;
    this.values = new ValueEmitter(loop.reads, this);
  }

  addressIn(line: Write | RowSource, stride: number): Pointer {
    const { code, pointers, step } = this.row;
    return remember(this.#addresses, line, () => {
      const pixelBytes = stride * bytesOfType(line.store.type);
      const offset = remember(this.#offsets, pixelBytes, () =>
        code.scalar('mul', this.x, pixelBytes),
      );
      const address = code.advance(lookUp(pointers, line), offset);
      if (line.store.kind === 'external' && leads(line, this.#loop)) {
        for (let at = 0; at < step * pixelBytes; at += ALIGNMENT) {
          code.prefetch(address, PREFETCH_BYTES + at);
        }
      }
      return address;
    });
  }

  /** Stores go in the order of their pixels, so that what they share is soon finished with. */
  store(): void {
    const { code, step } = this.row;
    const parts = this.#loop.writes.flatMap((write) => {
      const lanes = code.laneCount(write.store.type);
      return times(step / lanes, (part) => ({ write, part, end: (part + 1) * lanes }));
    });
    for (const { write, part } of parts.toSorted((a, b) => a.end - b.end)) {
      const { type } = write.store;
      const stride = samplesPerPixel(write);
      const planes = write.planes.map((plane) => this.values.get(plane, type, part));
      if (stride > planes.length) planes.push(code.splat(type, 0));
      interleave(code, planes).forEach((vector, index) => {
        code.store(
          vector,
          this.addressIn(write, stride),
          (part * stride + index) * code.vectorBytes,
        );
      });
    }
  }
}
