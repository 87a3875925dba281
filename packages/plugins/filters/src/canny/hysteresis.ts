import type { Image, Stage } from '@stripline/core/sdk';

// Each class has a bit of its own, so that four pixels can be tested at once.
const WEAK = 1;
const SEED = 2;
const EDGE = 4;
const EACH_BYTE = 0x01010101;

/** Sorts ridges into classes. A seed is a weak pixel beside a strong one: only there can edges grow. */
export function classify(ridges: Stage, low: number, high: number): Stage {
  const classes = ridges.greaterThan(high).select(EDGE, ridges.greaterThan(low)).saturate('u8');
  const isSeed = classes.equals(WEAK).and(classes.windowMax(3, 3).equals(EDGE));
  return classes.add(isSeed).saturate('u8').named('classes');
}

function flood({ width, data }: Image, pending: number[]): void {
  for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
    const x = at % width;
    const left = x > 0 ? -1 : 0;
    const right = x < width - 1 ? 1 : 0;
    const last = at + width < data.length ? at + width : at;
    for (let row = at >= width ? at - width : at; row <= last; row += width) {
      for (let next = row + left; next <= row + right; next++) {
        if (data[next] !== WEAK) continue;
        data[next] = EDGE;
        pending.push(next);
      }
    }
  }
}

/** Turns classes into the mask of edges, in place. */
export function followEdges(classes: Image): Image {
  const { data } = classes;
  const words = new DataView(data.buffer, data.byteOffset, data.length);
  const whole = data.length & ~3;
  const seeds: number[] = [];
  const collect = (start: number, end: number): void => {
    for (let at = start; at < end; at++) if (data[at] === SEED) seeds.push(at);
  };
  for (let at = 0; at < whole; at += 4) {
    if (words.getInt32(at, true) & (SEED * EACH_BYTE)) collect(at, at + 4);
  }
  collect(whole, data.length);
  flood(classes, seeds);

  for (let at = 0; at < whole; at += 4) {
    const word = words.getInt32(at, true);
    words.setInt32(at, Math.imul(((word >> 1) | (word >> 2)) & EACH_BYTE, 255), true);
  }
  for (let at = whole; at < data.length; at++) data[at] = data[at] >= SEED ? 255 : 0;
  return classes;
}
