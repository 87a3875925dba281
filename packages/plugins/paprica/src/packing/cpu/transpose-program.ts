// Samples to planes and back, as the transposition of a matrix of bits.
//
// Take the bytes of eight samples as a group. Unzipping puts the same byte of many groups in each
// vector. Eight such vectors then hold an 8x8 matrix of bits in every lane, which three rounds of
// swaps transpose (Warren, "Hacker's Delight").

import { times } from '@stripline/core/sdk';
import {
  defineRoutine,
  type FunctionBuilder,
  type ProgramSource,
  type Vector,
} from '@stripline/core/vector';

/** `mask` packs one plane, set where a sample is not 0. */
export type Direction = 'pack' | 'mask' | 'unpack';

const SWAP_MASKS = { 1: 0x5555, 2: 0x3333, 4: 0x0f0f } as const;

function unzip(code: FunctionBuilder, vectors: readonly Vector[]): Vector[] {
  const half = vectors.length / 2;
  return times(vectors.length, (index) => {
    const [pair, parity] = [index % half, Math.floor(index / half)];
    return code.shuffle(vectors[2 * pair], vectors[2 * pair + 1], (lane) => 2 * lane + parity);
  });
}

function zip(code: FunctionBuilder, vectors: readonly Vector[]): Vector[] {
  const [half, lanes] = [vectors.length / 2, code.vectorBytes];
  return times(vectors.length, (index) => {
    const [pair, start] = [index >> 1, (index % 2) * (lanes / 2)];
    const sourceOf = (lane: number): number => (lane % 2) * lanes + start + (lane >> 1);
    return code.shuffle(vectors[pair], vectors[pair + half], sourceOf);
  });
}

function repeat(vectors: Vector[], round: (vectors: Vector[]) => Vector[]): Vector[] {
  let current = vectors;
  for (let span = 1; span < vectors.length; span *= 2) current = round(current);
  return current;
}

/** Bit i of vector j becomes bit j of vector i. The masks keep each byte to itself. */
function transposeBits(code: FunctionBuilder, vectors: readonly Vector[]): Vector[] {
  const rows = vectors.map((vector) => code.reinterpret('u16', vector));
  for (const span of [1, 2, 4] as const) {
    const mask = code.splat('u16', SWAP_MASKS[span]);
    for (const low of times(8, Number).filter((row) => (row & span) === 0)) {
      const moved = code.shift('shiftRight', rows[low], span);
      const differ = code.apply('and', code.apply('xor', moved, rows[low + span]), mask);
      rows[low] = code.apply('xor', rows[low], code.shift('shiftLeft', differ, span));
      rows[low + span] = code.apply('xor', rows[low + span], differ);
    }
  }
  return rows.map((row) => code.reinterpret('u8', row));
}

function toPlanes(code: FunctionBuilder, samples: Vector[]): Vector[] {
  const sampleBytes = samples.length / 8;
  const bytes = repeat(samples, (vectors) => unzip(code, vectors));
  return times(sampleBytes, (byte) =>
    transposeBits(
      code,
      times(8, (sample) => bytes[sample * sampleBytes + byte]),
    ),
  ).flat();
}

function toSamples(code: FunctionBuilder, planes: Vector[]): Vector[] {
  const sampleBytes = planes.length / 8;
  const bytes = times(sampleBytes, (byte) =>
    transposeBits(code, planes.slice(8 * byte, 8 * byte + 8)),
  );
  const grouped = times(
    planes.length,
    (at) => bytes[at % sampleBytes][Math.floor(at / sampleBytes)],
  );
  return repeat(grouped, (vectors) => zip(code, vectors));
}

/** Takes its source, its target, and the length of a plane, which is a multiple of 64 bytes. */
export function transposeProgram(direction: Direction, sampleBytes: number): ProgramSource {
  const bits = 8 * sampleBytes;
  const write = (code: FunctionBuilder): void => {
    const pointers = times(2, () => code.parameter('pointer'));
    const planeBytes = code.parameter('int');
    const [samples, planes] = direction === 'unpack' ? pointers.toReversed() : pointers;
    const starts = times(bits, (bit) => code.advance(planes, code.scalar('mul', planeBytes, bit)));
    code.for(0, planeBytes, code.vectorBytes, (offset) => {
      const group = code.advance(samples, code.scalar('mul', offset, bits));
      const rows = starts.map((start) => code.advance(start, offset));
      if (direction === 'unpack') {
        const made = toSamples(
          code,
          rows.map((row) => code.load('u8', row)),
        );
        return made.forEach((vector, at) => code.store(vector, group, at * code.vectorBytes));
      }
      const made = toPlanes(
        code,
        times(bits, (at) => code.load('u8', group, at * code.vectorBytes)),
      );
      const kept = direction === 'mask' ? [made.reduce((a, b) => code.apply('or', a, b))] : made;
      kept.forEach((vector, bit) => code.store(vector, rows[bit]));
    });
  };
  return defineRoutine(write);
}
