import type { Repetition } from '../../model/layout.ts';
import { Draft } from '../draft.ts';
import type { LayoutOptions } from '../options.ts';

/** A symbol, or the commands outside any. Its lengths stay in its own unit until all are read. */
export class CifSymbol extends Draft<number> {
  readonly number: number;
  /** In micrometres. */
  readonly unit: number;
  name: string | undefined;
  layer: string | undefined;
  wireEnds: LayoutOptions['wireEnds'];
  /** What extensions have said of the next call. */
  nextCall: { name?: string; repetition?: Repetition } = {};

  constructor(number: number, unit: number, wireEnds: LayoutOptions['wireEnds']) {
    super();
    this.number = number;
    this.unit = unit;
    this.wireEnds = wireEnds;
  }
}

/** In micrometres, before any scale. */
export const CIF_UNIT = 0.01;
