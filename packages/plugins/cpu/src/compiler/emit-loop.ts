import type { Figure, Node } from '@stripline/core/passes';
import { lookUp, remember } from '@stripline/core/sdk';
import type { FunctionBuilder, Int, Pointer } from '@stripline/core/vector';
import { ALIGNMENT, HEADER, HEADER_WORDS, POINTER_BYTES, REGIONS } from './commands.ts';
import { emitMargins } from './emit-margins.ts';
import { emitReduction } from './emit-reduction.ts';
import { ValueEmitter } from './emit-values.ts';
import { interleave } from './interleave.ts';
import type { Loop, RowSource, Write } from './plan.ts';
import { bytesOfType, type Selection, selectLanes } from './select-lanes.ts';

/** The caller's images are fetched this far ahead, while the loops between work from the cache. */
const PREFETCH_BYTES = 4096;

function samplesPerPixel({ store, planes }: Write): number {
  return store.kind === 'buffer' && store.spread ? 2 : planes.length;
}

/** Writes the function that makes one row of a loop. It takes a command and the table of regions. */
export class LoopEmitter {
  readonly #code: FunctionBuilder;
  readonly #loop: Loop;
  readonly #selections: ReadonlyMap<Node, Selection>;
  readonly #rows = new Map<Write | RowSource, Pointer>();
  readonly #scalars = new Map<Figure, Int>();
  readonly #width: Int;
  readonly #y: Int;
  /** Pixels per step: one vector of the narrowest type in use. */
  readonly #step: number;

  constructor(code: FunctionBuilder, loop: Loop, scalars: readonly Figure[]) {
    const [command, regions] = [code.parameter('pointer'), code.parameter('pointer')];
    const word = (index: number): Int => code.loadInt('s32', command, 4 * index);
    [...loop.writes, ...loop.sources].forEach((row, index) => {
      const entry = code.scalar('mul', word(HEADER_WORDS + 2 * index), POINTER_BYTES);
      const base = code.loadPointer(code.advance(regions, entry));
      this.#rows.set(row, code.advance(base, word(HEADER_WORDS + 2 * index + 1)));
    });
    const constants = code.loadPointer(regions, REGIONS.constants * POINTER_BYTES);
    scalars.forEach((figure, index) =>
      this.#scalars.set(figure, code.loadInt('s32', constants, 4 * index)),
    );
    this.#code = code;
    this.#loop = loop;
    this.#selections = selectLanes(loop);
    this.#width = word(HEADER.width);
    this.#y = word(HEADER.y);
    const gathered = [...loop.reads.values()].filter(({ stride }) => stride > 1);
    const typed = [
      ...this.#selections.values(),
      ...loop.writes.map(({ store }) => store),
      ...gathered.map(({ source }) => source.store),
    ];
    this.#step = Math.max(...typed.map(({ type }) => code.laneCount(type)));
  }

  emit(): void {
    const { reducer, sources, writes } = this.#loop;
    const code = this.#code;
    const rowOf = (row: Write | RowSource): Pointer => lookUp(this.#rows, row);
    if (reducer) {
      const row = { pointer: rowOf(sources[0]), type: sources[0].store.type, width: this.#width };
      return emitReduction(code, reducer, row, rowOf(writes[0]));
    }
    // The last step backs up to end with the row, so nothing is ever written past an output.
    const lastStart = code.scalar('max', code.scalar('sub', this.#width, this.#step), 0);
    code.for(0, this.#width, this.#step, (x) => this.#emitStep(code.scalar('min', x, lastStart)));
    for (const write of writes) {
      if (write.store.kind === 'buffer') emitMargins(code, write.store, rowOf(write), this.#width);
    }
  }

  #emitStep(x: Int): void {
    const code = this.#code;
    const { reads, writes } = this.#loop;
    const offsets = new Map<number, Int>();
    const addresses = new Map<Write | RowSource, Pointer>();
    const prefetched = new Set<RowSource['store']>();
    const addressIn = (row: Write | RowSource, stride: number): Pointer =>
      remember(addresses, row, () => {
        const pixelBytes = stride * bytesOfType(row.store.type);
        const offset = remember(offsets, pixelBytes, () => code.scalar('mul', x, pixelBytes));
        const address = code.advance(lookUp(this.#rows, row), offset);
        if (row.store.kind === 'external' && !prefetched.has(row.store) && this.#leads(row)) {
          prefetched.add(row.store);
          for (let at = 0; at < this.#step * pixelBytes; at += ALIGNMENT)
            code.prefetch(address, PREFETCH_BYTES + at);
        }
        return address;
      });
    const position = { x, y: this.#y, scalars: this.#scalars, addressIn };
    const values = new ValueEmitter(code, reads, this.#selections, position);

    // Stores go in the order of their pixels, so that what they share is soon finished with.
    const parts = writes.flatMap((write) => {
      const lanes = code.laneCount(write.store.type);
      return Array.from({ length: this.#step / lanes }, (_, part) => ({
        write,
        part,
        end: (part + 1) * lanes,
      }));
    });
    for (const { write, part } of parts.toSorted((a, b) => a.end - b.end)) {
      const { type } = write.store;
      const stride = samplesPerPixel(write);
      const planes = write.planes.map((plane) => values.get(plane, type, part));
      if (stride > planes.length) planes.push(code.splat(type, 0));
      interleave(code, planes).forEach((vector, index) => {
        code.store(vector, addressIn(write, stride), (part * stride + index) * code.vectorBytes);
      });
    }
  }

  /** Whether a row is the furthest down of those that the loop uses in its store. */
  #leads(row: Write | RowSource): boolean {
    if (!('rows' in row)) return true;
    const middle = this.#loop.size.height >> 1;
    const isFurther = ({ store, rows }: RowSource): boolean =>
      store === row.store && rows.rowFor(middle) > row.rows.rowFor(middle);
    return !this.#loop.sources.some(isFurther);
  }
}
