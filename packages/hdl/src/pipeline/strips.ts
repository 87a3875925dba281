// The engine treats a strip as a whole image, borders and all. So each strip is sent with a halo,
// and the results in the halo are thrown away.

import type { Node } from '@stripline/core/passes';
import type { Size, Strip } from '@stripline/core/sdk';
import { wireFormatOf } from './cluster.ts';
import type { ClusterProgram } from './compile.ts';
import type { ProgramEncoder } from './control-words.ts';
import { LONGEST_SIDE } from './limits.ts';

export interface Region extends Size {
  readonly x: number;
  readonly y: number;
}

/** One of the planes that share a stream, pixel by pixel. */
interface Lane {
  readonly plane: Int32Array;
  readonly stride: number;
  readonly bytes: number;
  readonly signed: boolean;
  /** 1 if it has a sample only at even x and y. */
  readonly halved: number;
}

function isPresent({ halved }: Lane, x: number, y: number): boolean {
  return ((x | y) & halved) === 0;
}

function indexIn({ stride, halved }: Lane, x: number, y: number): number {
  return (y >> halved) * stride + (x >> halved);
}

function streamBytes(lanes: readonly Lane[], { width, height }: Size): number {
  const samples = ({ halved }: Lane): number =>
    ((width + halved) >> halved) * ((height + halved) >> halved);
  return lanes.reduce((total, lane) => total + samples(lane) * lane.bytes, 0);
}

function pack(lanes: readonly Lane[], region: Region): Uint8Array {
  const stream = Buffer.alloc(streamBytes(lanes, region));
  let position = 0;
  for (let y = region.y; y < region.y + region.height; y++) {
    for (let x = region.x; x < region.x + region.width; x++) {
      for (const lane of lanes) {
        if (!isPresent(lane, x, y)) continue;
        const value = lane.plane[indexIn(lane, x, y)];
        for (let byte = lane.bytes - 1; byte >= 0; byte--) stream[position++] = value >> (8 * byte);
      }
    }
  }
  return stream;
}

/** Stores the samples that lie in `kept`, as far as whole rows have arrived. Returns the next row. */
function unpack(lanes: readonly Lane[], region: Region, kept: Region, bytes: Uint8Array): number {
  const stream = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const bytesAbove = (y: number): number => streamBytes(lanes, { ...region, height: y - region.y });
  let y = kept.y;
  for (; y < kept.y + kept.height && bytesAbove(y + 1) <= stream.length; y++) {
    let position = bytesAbove(y);
    for (let x = region.x; x < kept.x + kept.width; x++) {
      for (const lane of lanes) {
        if (!isPresent(lane, x, y)) continue;
        const value = stream[lane.signed ? 'readIntLE' : 'readUIntLE'](position, lane.bytes);
        if (x >= kept.x) lane.plane[indexIn(lane, x, y)] = value;
        position += lane.bytes;
      }
    }
  }
  return y;
}

/** Cuts one cluster's planes into strips, and puts the results together. */
export class StripCutter {
  readonly #program: ClusterProgram;
  readonly #encoder: ProgramEncoder;
  readonly #inputs: readonly Lane[];
  readonly #outputs: readonly Lane[];
  /** 1 if the engine's idea of even must match the image's. */
  readonly #parity: number;

  constructor(
    program: ClusterProgram,
    encoder: ProgramEncoder,
    planeOf: (node: Node) => Int32Array,
  ) {
    const laneOf = (node: Node, stored: Node): Lane => ({
      ...wireFormatOf(node),
      plane: planeOf(stored),
      stride: stored.size.width,
      halved: Number(node !== stored),
    });
    this.#program = program;
    this.#encoder = encoder;
    this.#inputs = program.inputs.map((node) =>
      laneOf(node, node.kind === 'upsample' ? node.operands[0] : node),
    );
    this.#outputs = program.outputs.map((node) => ({
      ...laneOf(node, node),
      halved: Number(node.kind === 'downsample'),
    }));
    this.#parity = Number([...this.#inputs, ...this.#outputs].some(({ halved }) => halved));
  }

  *strips(mostRows = Infinity): Generator<Strip> {
    const { size, halo, stripWidth } = this.#program;
    const columns =
      stripWidth === size.width ? stripWidth : stripWidth - 2 * halo.dx - this.#parity;
    const rows = Math.min(mostRows, LONGEST_SIDE - 2 * halo.dy - this.#parity);
    for (let y = 0; y < size.height; y += rows) {
      for (let x = 0; x < size.width; x += columns) {
        const width = Math.min(columns, size.width - x);
        yield this.#stripFor({ x, y, width, height: Math.min(rows, size.height - y) });
      }
    }
  }

  #withHalo(kept: Region): Region {
    const { size, halo } = this.#program;
    const x = Math.max(0, kept.x - halo.dx) & ~this.#parity;
    const y = Math.max(0, kept.y - halo.dy) & ~this.#parity;
    const width = Math.min(size.width, kept.x + kept.width + halo.dx) - x;
    return { x, y, width, height: Math.min(size.height, kept.y + kept.height + halo.dy) - y };
  }

  #stripFor(kept: Region): Strip {
    const region = this.#withHalo(kept);
    const end = kept.y + kept.height;
    const store = (output: Uint8Array): number => unpack(this.#outputs, region, kept, output);
    return {
      controlWords: this.#encoder.start(region),
      input: pack(this.#inputs, region),
      outputBytes: streamBytes(this.#outputs, region),
      commit: store,
      salvage: (output) => {
        const y = Math.min(store(output), end - 1);
        return this.#stripFor({ ...kept, y, height: end - y });
      },
    };
  }
}
