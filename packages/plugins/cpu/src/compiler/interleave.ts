// Moves samples between planes and interleaved rows, with two-vector shuffles alone.

import { times } from '@stripline/core/sdk';
import type { FunctionBuilder, Vector } from '@stripline/core/vector';

/** Builds a vector whose each lane is one lane of one of `vectors`. A lone one stays as it is. */
export function collect(
  code: FunctionBuilder,
  vectors: readonly Vector[],
  placeOf: (lane: number) => { vector: number; lane: number },
): Vector {
  const count = code.laneCount(vectors[0].type);
  const places = times(count, placeOf);
  let result = vectors[0];
  for (let next = 1; next < vectors.length; next++) {
    result = code.shuffle(result, vectors[next], (lane) => {
      const place = places[lane];
      if (place.vector === next) return count + place.lane;
      return next === 1 ? place.lane : lane;
    });
  }
  return result;
}

/** One plane out of consecutive vectors of a row that has as many planes as there are vectors. */
export function pickPlane(code: FunctionBuilder, row: readonly Vector[], plane: number): Vector {
  const count = code.laneCount(row[0].type);
  return collect(code, row, (lane) => {
    const sample = lane * row.length + plane;
    return { vector: Math.floor(sample / count), lane: sample % count };
  });
}

/** Consecutive vectors of a row, from one vector of each plane. */
export function interleave(code: FunctionBuilder, planes: readonly Vector[]): Vector[] {
  const count = code.laneCount(planes[0].type);
  return planes.map((_, index) =>
    collect(code, planes, (lane) => {
      const sample = index * count + lane;
      return { vector: sample % planes.length, lane: Math.floor(sample / planes.length) };
    }),
  );
}
