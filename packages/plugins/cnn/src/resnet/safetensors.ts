// A safetensors file: the length of a JSON header, the header, and the tensors that it places.

import { inputError, quoted, z } from '@stripline/core/sdk';
import { floatsAt, type WeightsFile } from '../kinds/weights.ts';

const LENGTH_BYTES = 8;
const MOST_HEADER_BYTES = 100e6;

const count = z.int().min(0);
const entrySchema = z.object({
  dtype: z.string(),
  shape: z.array(count),
  data_offsets: z.tuple([count, count]),
});

type Entry = z.output<typeof entrySchema>;

function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

function floatsOf(dtype: string, data: Buffer): Float32Array | undefined {
  if (dtype === 'F32') return floatsAt(data, 0, data.length >> 2);
  const words = new Uint32Array(data.length >> 1).map((_, at) => data.readUInt16LE(2 * at));
  if (dtype === 'BF16') return new Float32Array(words.map((word) => word << 16).buffer);
  return dtype === 'F16' ? Float32Array.from(words, fromHalf) : undefined;
}

export class Safetensors {
  readonly name: string;
  readonly #data: Buffer;
  readonly #entries = new Map<string, Entry>();

  /** Throws unless the header is sound and the file is exactly as long as the header says. */
  constructor({ name, bytes }: WeightsFile) {
    this.name = name;
    const length = bytes.length < LENGTH_BYTES ? Infinity : Number(bytes.readBigUInt64LE());
    if (length > Math.min(bytes.length - LENGTH_BYTES, MOST_HEADER_BYTES)) {
      throw this.#damaged('its header is longer than the file');
    }
    this.#data = bytes.subarray(LENGTH_BYTES + length);
    let end = 0;
    for (const [key, value] of this.#parse(
      bytes.toString('utf8', LENGTH_BYTES, LENGTH_BYTES + length),
    )) {
      if (key === '__metadata__') continue;
      const entry = entrySchema.safeParse(value).data;
      if (!entry) throw this.#damaged(`its header does not place ${quoted(key)}`);
      this.#entries.set(key, entry);
      end = Math.max(end, ...entry.data_offsets);
    }
    if (end !== this.#data.length) {
      throw this.#damaged(
        `its header promises ${end} bytes of tensors, and it has ${this.#data.length}`,
      );
    }
  }

  /** A tensor of floats that must be there, with this shape. */
  floats(key: string, shape: readonly number[], model: string): Float32Array {
    const entry = this.#entries.get(key);
    if (entry?.shape.join() !== shape.join()) {
      const message = `${this.name} is no ${model}: it has no tensor ${key} of ${shape.join('x')}.`;
      throw inputError(
        'wrong-weights',
        message,
        `Give a ${model} with the names of timm or torchvision.`,
      );
    }
    const floats = floatsOf(entry.dtype, this.#data.subarray(...entry.data_offsets));
    if (!floats) {
      const message = `${this.name} has ${key} as ${quoted(entry.dtype)}.`;
      throw inputError('wrong-weights', message, 'Save it as F32, F16 or BF16.');
    }
    if (floats.length === shape.reduce((a, b) => a * b, 1)) return floats;
    throw this.#damaged(`its header gives ${key} the wrong length`);
  }

  #parse(text: string): [string, unknown][] {
    try {
      return Object.entries(z.record(z.string(), z.unknown()).parse(JSON.parse(text)));
    } catch {
      throw this.#damaged('its header is no JSON object');
    }
  }

  #damaged(cause: string): Error {
    const message = `${this.name} is damaged, or is no safetensors file: ${cause}.`;
    return inputError('file-damaged', message, 'Download or export it again, as .safetensors.');
  }
}
