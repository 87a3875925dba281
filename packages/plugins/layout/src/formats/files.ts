// What every reader and writer shares: gzip, text, and the options that apply to any layout.

import { isUtf8 } from 'node:buffer';
import { createWriteStream, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGzip, gunzip } from 'node:zlib';
import { inputError, messageOf, type Source, type Target } from '@stripline/core/sdk';
import { layersIn } from '../model/layers.ts';
import type { Layout } from '../model/layout.ts';
import { layerMapOf, renameLayers } from '../model/rename.ts';
import type { Reader } from './index.ts';
import type { LayoutOptions } from './options.ts';
import { isGzip, withoutByteOrderMark } from './recognise.ts';

/** The most that Node reads in one piece. */
const LARGEST_FILE = 2 ** 31 - 1;
const CHUNK_LENGTH = 1 << 20;

/** `where` is a line or a byte offset. */
export function damaged({ name }: Source, where: string, cause: string, hint?: string): Error {
  const fix = hint ?? 'Export or copy the file again.';
  return inputError('file-damaged', `${name}, ${where}: ${cause}.`, fix);
}

/** Names and labels are UTF-8 if they can be, and otherwise Latin-1. */
export function decodeName(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function tooLarge({ name }: Source): Error {
  return inputError('file-too-large', `${name} holds over 2 GiB.`, 'Export fewer cells or layers.');
}

/** A file's content, through gzip and any byte-order mark. */
export async function readContent(source: Source): Promise<Buffer> {
  if (source.size > LARGEST_FILE) throw tooLarge(source);
  // The parse that follows blocks for much longer, and one read is quicker than many.
  const bytes = readFileSync(source.path);
  if (!isGzip(bytes)) return withoutByteOrderMark(bytes);
  try {
    return withoutByteOrderMark(await promisify(gunzip)(bytes, { maxOutputLength: LARGEST_FILE }));
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(source);
    throw damaged(source, `in its ${bytes.length} bytes of gzip`, messageOf(error));
  }
}

export async function readLayout(read: Reader, source: Source, options: LayoutOptions) {
  const { maxShapes, circlePoints } = options;
  const layout = { ...read(await readContent(source), source, options), maxShapes, circlePoints };
  return options.layerMap ? applyLayerMap(layout, options.layerMap, source) : layout;
}

function applyLayerMap(layout: Layout, pairs: readonly string[][], source: Source): Layout {
  const present = layersIn(layout.cells, { withLabels: true });
  const map = layerMapOf(pairs);
  const used = [...map].filter(([from]) => present.includes(from));
  if (used.length === 0) source.warn(`--layer-map names no layer of ${source.name}.`);
  const renamed = Object.fromEntries(used);
  return { ...renameLayers(layout, (layer) => map.get(layer) ?? layer), renamed };
}

/** Joins short pieces of text, since a stream is slow to take them one by one. */
function* inChunks(pieces: Iterable<string | Uint8Array>): Generator<string | Uint8Array> {
  let text = '';
  for (const piece of pieces) {
    if (typeof piece !== 'string') yield piece;
    else if ((text += piece).length >= CHUNK_LENGTH) {
      yield text;
      text = '';
    }
  }
  if (text) yield text;
}

/** The pieces are all text or all bytes. */
export function writePieces(pieces: Iterable<string | Uint8Array>, target: Target): Promise<void> {
  const compression = target.extension.endsWith('.gz') ? [createGzip()] : [];
  const content = Readable.from(inChunks(pieces), { highWaterMark: 2 });
  return pipeline([content, ...compression, createWriteStream(target.path)]);
}
