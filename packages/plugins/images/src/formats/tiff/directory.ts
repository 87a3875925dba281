// The chain of image file directories, in classic TIFF and BigTIFF.

import { damagedFile, times } from '@stripline/core/sdk';
import type { InputFile } from '../input-file.ts';

export const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  group3Options: 292,
  group4Options: 293,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  chromaSubsampling: 530,
  iccProfile: 34675,
} as const;

export type Tag = keyof typeof TAGS;

/** The bytes in one value, for each field type that holds whole numbers or plain bytes. */
const TYPE_BYTES: Readonly<Record<number, number>> = { 1: 1, 3: 2, 4: 4, 7: 1, 8: 2, 9: 4, 16: 8 };
const BIG_TIFF_VERSION = 43;
const MOST_ENTRIES = 0xffff;

/** One page's fields. Values are read from the file only when asked for. */
export class Directory {
  readonly file: InputFile;
  readonly isLittleEndian: boolean;
  /** Where the next directory is, or 0. */
  readonly next: number;
  readonly #wordBytes: number;
  readonly #entries = new Map<number, Buffer>();

  /** With no position, it is the file's first. */
  constructor(file: InputFile, position?: number) {
    const magic = file.bytes(0, 4);
    this.file = file;
    this.isLittleEndian = magic.toString('latin1', 0, 2) === 'II';
    const word = magic.includes(BIG_TIFF_VERSION) ? 8 : 4;
    this.#wordBytes = word;
    const start = position ?? this.#integer(file.bytes(word, word));
    if (start < 8) throw damagedFile(file.source, 'it points to no directory');
    const [countBytes, entryBytes] = word === 8 ? [8, 20] : [2, 12];
    const count = this.#integer(file.bytes(start, countBytes));
    if (count > MOST_ENTRIES) throw damagedFile(file.source, `a directory claims ${count} fields`);
    const table = file.bytes(start + countBytes, count * entryBytes + word);
    for (let index = 0; index < count; index++) {
      const entry = table.subarray(index * entryBytes, (index + 1) * entryBytes);
      this.#entries.set(this.#integer(entry.subarray(0, 2)), entry);
    }
    this.next = this.#integer(table.subarray(-word));
  }

  has(tag: Tag): boolean {
    return this.#entries.has(TAGS[tag]);
  }

  /** Empty where the field is absent. */
  values(tag: Tag): number[] {
    const entry = this.#entries.get(TAGS[tag]);
    if (!entry) return [];
    const word = this.#wordBytes;
    const size = TYPE_BYTES[this.#integer(entry.subarray(2, 4))];
    if (!size) throw damagedFile(this.file.source, `its field ${TAGS[tag]} holds no whole numbers`);
    const count = this.#integer(entry.subarray(4, 4 + word));
    const inline = entry.subarray(4 + word);
    const length = count * size;
    const bytes = length <= word ? inline : this.file.bytes(this.#integer(inline), length);
    return times(count, (index) => this.#integer(bytes.subarray(index * size, (index + 1) * size)));
  }

  value(tag: Tag, fallback: number): number {
    return this.values(tag)[0] ?? fallback;
  }

  #integer(bytes: Buffer): number {
    const append = (value: number, byte: number): number => 256 * value + byte;
    return this.isLittleEndian ? bytes.reduceRight(append, 0) : bytes.reduce(append, 0);
  }
}

/** Every page, less the thumbnails and pyramid levels that follow one. */
export function listPages(file: InputFile): Directory[] {
  const pages = [new Directory(file)];
  const seen = new Set<number>();
  for (let { next } = pages[0]; next !== 0;) {
    if (seen.has(next)) throw damagedFile(file.source, 'its pages run in a loop');
    seen.add(next);
    const directory = new Directory(file, next);
    pages.push(directory);
    next = directory.next;
  }
  const full = pages.filter((page) => (page.value('subfileType', 0) & 1) === 0);
  return full.length > 0 ? full : pages;
}
