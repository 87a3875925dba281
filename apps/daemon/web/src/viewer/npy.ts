// The arrays that the daemon writes for the page: little-endian, in row order, with a version 1 header.

/** By NumPy's code for each. */
const TYPES = {
  u1: { name: 'u8', array: Uint8Array },
  i1: { name: 's8', array: Int8Array },
  u2: { name: 'u16', array: Uint16Array },
  i2: { name: 's16', array: Int16Array },
  u4: { name: 'u32', array: Uint32Array },
  i4: { name: 's32', array: Int32Array },
} as const;

const HEADER_START = 10;

export interface Samples {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly type: string;
  readonly data: ArrayLike<number>;
}

export function parseNpy(buffer: ArrayBuffer): Samples {
  const length = new DataView(buffer).getUint16(HEADER_START - 2, true);
  const header = new TextDecoder().decode(new Uint8Array(buffer, HEADER_START, length));
  const code = /'descr': '.(\w+)'/.exec(header)?.[1] as keyof typeof TYPES;
  const shape = (/\((.*)\)/.exec(header)?.[1].match(/\d+/g) ?? []).map(Number);
  const [height, width, channels = 1] = shape;
  const { name: type, array } = TYPES[code];
  return { width, height, channels, type, data: new array(buffer, HEADER_START + length) };
}

export function valuesAt({ width, channels, data }: Samples, x: number, y: number): number[] {
  return Array.from(
    { length: channels },
    (_, channel) => data[(y * width + x) * channels + channel],
  );
}
