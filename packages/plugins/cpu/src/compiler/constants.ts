import { bytesOf, lookUp, remember, SAMPLE_TYPES, type SampleType } from '@stripline/core/sdk';
import type { Figure } from '@stripline/core/passes';
import { aligned } from './commands.ts';
import { partsOf, type Plan, type RowSource, WIDEST_STEP } from './plan.ts';

interface ConstantRow {
  readonly type: SampleType;
  readonly value: number;
  readonly offset: number;
}

/** Two views of one memory. */
interface Contents {
  readonly words: Int32Array;
  readonly bytes: Uint8Array;
}

/** The region that no loop writes: the scalars, then the rows that stand for what is outside. */
export class Constants {
  bytes: number;
  readonly #scalars: readonly Figure[];
  readonly #rows = new Map<string, ConstantRow>();
  readonly #margin: number;
  readonly #samples: number;
  #contents: Contents | undefined;

  constructor({ scalars, loops }: Plan) {
    const offsets = loops
      .flatMap(partsOf)
      .flatMap(({ reads }) => [...reads.values()].map(({ offset }) => Math.abs(offset)));
    const widest = loops.reduce((most, { size }) => Math.max(most, size.width), WIDEST_STEP);
    this.#scalars = scalars;
    this.#margin = aligned(offsets.reduce((a, b) => Math.max(a, b), 0));
    this.#samples = aligned(widest) + 2 * this.#margin;
    this.bytes = aligned(4 * scalars.length);
  }

  /** Where pixel 0 is, in the row that a source reads when it has none of its own. */
  offsetFor({ store: { type }, rows: { outside: value } }: RowSource): number {
    const { bytes } = SAMPLE_TYPES[type];
    const { offset } = remember(this.#rows, `${type} ${value}`, () => {
      const row = { type, value, offset: this.bytes };
      this.bytes += this.#samples * bytes;
      return row;
    });
    return offset + this.#margin * bytes;
  }

  /** The same array each time, until a new row is asked for. */
  contents(scalars: ReadonlyMap<Figure, number>): Uint8Array {
    if (this.#contents?.bytes.length !== this.bytes) this.#contents = this.#fillRows();
    const { words, bytes } = this.#contents;
    this.#scalars.forEach((figure, index) => (words[index] = lookUp(scalars, figure)));
    return bytes;
  }

  #fillRows(): Contents {
    const words = new Int32Array(this.bytes / 4);
    for (const { type, value, offset } of this.#rows.values()) {
      new SAMPLE_TYPES[type].array(words.buffer, offset, this.#samples).fill(value);
    }
    return { words, bytes: bytesOf(words) };
  }
}
