// One pass as vector code. Each part is a band of rows: ALU1 lifts it into scratch rows with clear
// margins, the array runs there a few rows at a time, and ALU2 and the volume adder take the result.

import { SAMPLE_TYPES, times } from '@stripline/core/sdk';
import {
  defineProgram,
  type FunctionBuilder,
  type Int,
  type Pointer,
  type ProgramSource,
  type Vector,
  type VectorFunction,
} from '@stripline/core/vector';
import { WINDOW_REACH } from '../passes.ts';
import { loadEntry, ROWS_AT_ONCE, writeArrayLoop } from './array-loop.ts';
import type { AluForm, ArrayForm, Feed, PassForm } from './form.ts';
import { Lanes } from './lanes.ts';

export const BAND_ROWS = 48;
/** The pixels in the widest vector. An image's rows are at least this far apart. */
export const MOST_LANES = 32;
/** Each row has a vector of partial volumes, and one of counts, of 32-bit lanes. */
export const PARTIALS_PER_ROW = MOST_LANES;
export const SCRATCH_ROWS = BAND_ROWS + 2 * WINDOW_REACH + ROWS_AT_ONCE;

/** In bytes, with a margin on each side. */
export function scratchPitchOf(width: number): number {
  return 2 * MOST_LANES * (Math.ceil(width / MOST_LANES) + 2);
}

type Pointers = Record<'table' | 'x1' | 'x2' | 'output' | 'partials' | 'scratch', Pointer>;
type Numbers = Record<'width' | 'height' | 'stride' | 'pitch' | 'band', Int>;

class PassWriter {
  readonly #code: FunctionBuilder;
  readonly #lanes: Lanes;
  readonly #form: PassForm;
  readonly #at: Pointers & Numbers;

  constructor(code: FunctionBuilder, form: PassForm) {
    const [table, x1, x2, output, partials, scratch] = times(6, () => code.parameter('pointer'));
    const [width, height, stride, pitch, band] = times(5, () => code.parameter('int'));
    this.#code = code;
    this.#lanes = new Lanes(code);
    this.#form = form;
    this.#at = { table, x1, x2, output, partials, scratch, width, height, stride, pitch, band };
  }

  write(arrayLoop: VectorFunction | undefined): void {
    const code = this.#code;
    const { array } = this.#form;
    const top = code.scalar('mul', this.#at.band, BAND_ROWS);
    const end = code.scalar('min', code.scalar('add', top, BAND_ROWS), this.#at.height);
    if (array && arrayLoop) this.#throughArray(top, end, array, arrayLoop);
    else code.for(top, end, 1, (y) => this.#finishRow(y, (x) => this.#afterAlu1(x, y)));
  }

  /** Lifts the whole band and the rows around it, and then finishes a few rows at a time. */
  #throughArray(top: Int, end: Int, array: ArrayForm, arrayLoop: VectorFunction): void {
    const code = this.#code;
    const { table, pitch, width } = this.#at;
    const liftedRow = (y: Int): Pointer =>
      this.#scratchRow(code.scalar('sub', y, top), ROWS_AT_ONCE + WINDOW_REACH);
    code.for(code.scalar('sub', top, WINDOW_REACH), code.scalar('add', end, WINDOW_REACH), 1, (y) =>
      this.#liftRow(y, liftedRow(y), array),
    );
    code.for(top, end, ROWS_AT_ONCE, (first) => {
      const corner = code.advance(
        liftedRow(code.scalar('sub', first, WINDOW_REACH)),
        -2 * WINDOW_REACH,
      );
      const results = this.#scratchRow(code.int(0));
      code.call(arrayLoop, table, corner, results, pitch, code.scalar('mul', width, 2));
      code.for(first, code.scalar('min', code.scalar('add', first, ROWS_AT_ONCE), end), 1, (y) => {
        const row = this.#scratchRow(code.scalar('sub', y, first));
        this.#finishRow(y, (x) =>
          this.#lanes.lower(code.load('s16', this.#pixelAt(row, x)), array),
        );
      });
    });
  }

  #scratchRow(row: Int, skipped = 0): Pointer {
    const code = this.#code;
    const { scratch, pitch } = this.#at;
    const start = code.scalar('mul', code.scalar('add', row, skipped), pitch);
    return code.advance(scratch, code.scalar('add', start, 2 * MOST_LANES));
  }

  /** It steps a byte of each pixel at a time, since an offset in bytes could pass 31 bits. */
  #pixelAt(first: Pointer, index: Int, bytes = 2): Pointer {
    return times(bytes, () => index).reduce((at, step) => this.#code.advance(at, step), first);
  }

  #indexOf(x: Int, y: Int): Int {
    return this.#code.scalar('add', this.#code.scalar('mul', y, this.#at.stride), x);
  }

  /** A row's last vector steps back to end with it, and so repeats `repeated` lanes. */
  #alongRow(body: (x: Int, repeated: Int) => void): void {
    const code = this.#code;
    const { width, stride } = this.#at;
    const last = code.scalar('sub', stride, code.laneCount('s16'));
    code.for(0, width, code.laneCount('s16'), (next) => {
      const x = code.scalar('min', next, last);
      body(x, code.scalar('sub', next, x));
    });
  }

  #read(feed: Feed, bus: Pointer, index: Int): Vector {
    if ('entry' in feed) return loadEntry(this.#code, this.#at.table, feed.entry);
    const pixel = this.#pixelAt(bus, index, SAMPLE_TYPES[feed.type].bytes);
    return this.#code.load('s16', pixel, 0, feed.type);
  }

  #alu(form: AluForm | undefined, stream: Vector, index: Int): Vector {
    return form
      ? this.#lanes.alu(form.name, stream, this.#read(form.feed, this.#at.x2, index))
      : stream;
  }

  #afterAlu1(x: Int, y: Int): Vector {
    const index = this.#indexOf(x, y);
    return this.#alu(this.#form.alu1, this.#read(this.#form.source, this.#at.x1, index), index);
  }

  #liftRow(y: Int, row: Pointer, array: ArrayForm): void {
    const [code, lanes] = [this.#code, this.#lanes];
    const { width, height } = this.#at;
    const isInside = code.scalar(
      'and',
      code.scalar('lessThan', -1, y),
      code.scalar('lessThan', y, height),
    );
    const fill = (valueAt: (x: Int) => Vector): void =>
      this.#alongRow((x) => code.store(valueAt(x), this.#pixelAt(row, x)));
    code.when(isInside, () => fill((x) => lanes.lift(this.#afterAlu1(x, y), array)));
    code.when(code.scalar('equals', isInside, 0), () => fill(() => lanes.of(0)));
    code.store(lanes.of(0), row, -code.vectorBytes);
    code.store(lanes.of(0), this.#pixelAt(row, width));
  }

  /** ALU2, the store and the volume adder. */
  #finishRow(y: Int, streamAt: (x: Int) => Vector): void {
    const [code, lanes] = [this.#code, this.#lanes];
    const { output, partials, width } = this.#at;
    const sums = times(2, () => code.variable(code.splat('s32', 0)));
    const lane = code.lanes('s16', (index) => index);
    this.#alongRow((x, repeated) => {
      const index = this.#indexOf(x, y);
      const pixels = this.#alu(this.#form.alu2, streamAt(x), index);
      code.store(pixels, this.#pixelAt(output, index));
      const left = code.splat('s16', code.scalar('min', code.scalar('sub', width, x), MOST_LANES));
      const isSkipped = code.apply(
        'or',
        code.apply('lessThan', lane, code.splat('s16', repeated)),
        lanes.isUndefined(pixels),
      );
      const inside = code.apply('and', code.apply('lessThan', lane, left), lanes.of(1));
      const counts = code.apply('select', isSkipped, lanes.of(0), inside);
      [pixels, counts].forEach((each, at) =>
        code.assign(sums[at], code.apply('add', sums[at], code.dot(each, counts))),
      );
    });
    const row = this.#pixelAt(partials, code.scalar('mul', y, PARTIALS_PER_ROW), 4);
    sums.forEach((sum, at) => code.store(sum, row, at * 2 * PARTIALS_PER_ROW));
  }
}

export function passProgram(form: PassForm): ProgramSource {
  return defineProgram((program) => {
    const { array } = form;
    const arrayLoop = array && program.function((code) => writeArrayLoop(code, array));
    program.function((code) => new PassWriter(code, form).write(arrayLoop));
  });
}
