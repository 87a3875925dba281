import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { TestBench } from '@stripline/authoring';
import { framesKind, imageKind } from '@stripline/core/sdk';
import fc from 'fast-check';
import { afterAll } from 'vitest';
import { encodeChunk, SIGNATURE } from './formats/png/chunks.ts';
import { TAGS } from './formats/tiff/directory.ts';
import images from './index.ts';

export const bench = await TestBench.open(images);
export const folder = mkdtempSync(join(tmpdir(), 'stripline-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function save(name, ...parts) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1'))));
  return name;
}

export const contentOf = (name) => readFileSync(join(folder, name));

export const write = (name, value) =>
  bench.job({ folder }).storage.write([{ name, kind: imageKind, value }]);

export const read = (name, formatOptions = {}) =>
  bench.job({ folder, formatOptions }).storage.read(name, imageKind);

export async function readClip(name, formatOptions = {}) {
  const job = bench.job({ folder, formatOptions });
  const clip = await job.storage.read(name, framesKind);
  const frames = [];
  for await (const frame of clip) frames.push(frame);
  return { ...clip, frames, warnings: job.report.warnings };
}

/** Returns the warnings. */
export async function writeClip(name, frames, { kind = framesKind, ...formatOptions } = {}) {
  const job = bench.job({ folder, formatOptions });
  async function* uncounted() {
    yield* frames;
  }
  await job.storage.write([{ name, kind, value: uncounted() }]);
  return job.report.warnings;
}

/** Reads bytes as a file. Gives the image, its samples as a plain array, and the warnings. */
export async function decode(bytes, formatOptions = {}) {
  const job = bench.job({ folder, formatOptions });
  const image = await job.storage.read(save('sample', bytes), imageKind);
  return { ...image, samples: [...image.data], warnings: job.report.warnings };
}

/** `sound` for a whole image, `refused` for an input error that names the file, or what went wrong. */
export function verdictOn(bytes) {
  return decode(bytes, { maxPixels: 1_000_000 }).then(
    (image) => imageKind.findFault(image) ?? 'sound',
    (error) => (error.kind === 'input' && error.message.includes('sample') ? 'refused' : error),
  );
}

/** Up to four bytes changed, put in or taken out, mostly where a header is. */
export const edits = fc.array(
  fc.record({
    place: fc.oneof(fc.nat(20), fc.nat(80), fc.nat()),
    removed: fc.nat(1),
    added: fc.array(fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0129 #,\n'))), {
      maxLength: 2,
    }),
  }),
  { minLength: 1, maxLength: 4 },
);

export function edited(bytes, changes) {
  const result = [...bytes];
  for (const { place, removed, added } of changes) {
    result.splice(place % result.length, removed, ...added);
  }
  return Buffer.from(result);
}

/** `rows` are of packed bytes, and `chunks` go between the header and them. */
export function png({ width, bits = 8, colourType, rows, height = rows.length, chunks = {} }) {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header.set([bits, colourType], 8);
  const pixels = deflateSync(Buffer.from(rows.flatMap((row) => [0, ...row])));
  const all = Object.entries({ IHDR: header, ...chunks, IDAT: pixels, IEND: [] });
  return Buffer.concat([
    SIGNATURE,
    ...all.map(([type, body]) => encodeChunk(type, Buffer.from(body))),
  ]);
}

/** Each page is its fields, by name or number, and its strips or tiles as `pieces`. */
export function tiff(pages, { isBig = false, isBigEndian = false } = {}) {
  const bytes = [];
  const word = isBig ? 8 : 4;
  const encode = (size, value) => {
    const digits = [...Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex')];
    return isBigEndian ? digits : digits.toReversed();
  };
  const append = (more) => bytes.push(...more) - more.length;
  append(Buffer.from(isBigEndian ? 'MM' : 'II'));
  append(isBig ? [43, 8, 0].flatMap((value) => encode(2, value)) : encode(2, 42));
  let link = append(encode(word, 0));
  for (const { pieces, ...fields } of [pages].flat()) {
    const kind = fields.tileWidth ? 'tile' : 'strip';
    const all = {
      bitsPerSample: 8,
      photometric: 1,
      [`${kind}Offsets`]: pieces.map(append),
      [`${kind}ByteCounts`]: pieces.map(({ length }) => length),
      ...fields,
    };
    const entries = Object.entries(all)
      .map(([name, values]) => [TAGS[name] ?? Number(name), [values].flat()])
      .toSorted(([a], [b]) => a - b)
      .map(([tag, values]) => {
        const body = values.flatMap((value) => encode(4, value));
        const inline = body.length > word ? encode(word, append(body)) : body;
        const padding = Buffer.alloc(word - inline.length);
        return [
          encode(2, tag),
          encode(2, 4),
          encode(word, values.length),
          inline,
          [...padding],
        ].flat();
      });
    bytes.splice(link, word, ...encode(word, bytes.length));
    append([...encode(isBig ? 8 : 2, entries.length), ...entries.flat()]);
    link = append(encode(word, 0));
  }
  return Buffer.from(bytes);
}
