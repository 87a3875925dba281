import { type Processor, times } from '@stripline/core/sdk';
import {
  defineProgram,
  type FunctionBuilder,
  type Int,
  type Pointer,
} from '@stripline/core/vector';
import { LANES, type Matrix } from '../algebra/matrix.ts';
import { coordinatesOf, createTriangles, type Factoring, MERGES, NEGLIGIBLE } from './reference.ts';

const CELL_BYTES = 4 * LANES;

/** `foldRow` for one vector of lanes. `first` and `end` are the pivots' offsets within a row. */
function writeFold(code: FunctionBuilder): void {
  const [triangles, row] = times(2, () => code.parameter('pointer'));
  const [first, end, count] = times(3, () => code.parameter('int'));
  const rowBytes = code.scalar('mul', count, CELL_BYTES);
  code.for(first, end, CELL_BYTES, (pivot) => {
    const cells = code.advance(triangles, code.scalar('mul', pivot, count));
    const [held, added] = [cells, row].map((start) => code.loadFloats(code.advance(start, pivot)));
    const length = code.apply(
      'sqrt',
      code.apply('add', code.apply('mul', held, held), code.apply('mul', added, added)),
    );
    const isNegligible = code.apply('lessThan', length, code.floats(NEGLIGIBLE));
    const cosine = code.apply(
      'select',
      isNegligible,
      code.floats(1),
      code.apply('divide', held, length),
    );
    const sine = code.apply(
      'select',
      isNegligible,
      code.floats(0),
      code.apply('divide', added, length),
    );
    code.for(pivot, rowBytes, CELL_BYTES, (column) => {
      const places = [cells, row].map((start) => code.advance(start, column));
      const [kept, rest] = places.map((place) => code.loadFloats(place));
      code.store(
        code.apply('add', code.apply('mul', cosine, kept), code.apply('mul', sine, rest)),
        places[0],
      );
      code.store(
        code.apply('sub', code.apply('mul', cosine, rest), code.apply('mul', sine, kept)),
        places[1],
      );
    });
  });
}

const factorProgram = defineProgram((program) => {
  const fold = program.function(writeFold);
  program.function((code) => {
    const [vectors, triangles, scratch] = times(3, () => code.parameter('pointer'));
    const [count, lengthBytes, rank] = times(3, () => code.parameter('int'));
    const [end, rowBytes] = [rank, count].map((cells) => code.scalar('mul', cells, CELL_BYTES));
    const copy = (from: Pointer, step: Int | number, to: Pointer, cells: Int): void =>
      code.for(0, cells, 1, (cell) => {
        const value = code.loadFloats(code.advance(from, code.scalar('mul', cell, step)));
        code.store(value, code.advance(to, code.scalar('mul', cell, CELL_BYTES)));
      });
    code.for(0, CELL_BYTES, program.vectorBytes, (lane) => {
      code.for(lane, lengthBytes, CELL_BYTES, (at) => {
        copy(code.advance(vectors, at), lengthBytes, scratch, count);
        code.call(fold, code.advance(triangles, lane), scratch, code.int(0), end, count);
      });
    });
    for (const distance of MERGES) {
      code.for(0, 4 * distance, program.vectorBytes, (lane) => {
        // The lanes that are read may share a vector with those that change, so they are copied
        // first.
        const own = code.advance(triangles, lane);
        copy(code.advance(own, 4 * distance), CELL_BYTES, scratch, code.scalar('mul', rank, count));
        code.for(0, rank, 1, (pivot) => {
          const row = code.advance(scratch, code.scalar('mul', pivot, rowBytes));
          code.call(fold, own, row, code.scalar('mul', pivot, CELL_BYTES), end, count);
        });
      });
    }
  });
});

export async function qrOnCpu(factoring: Factoring, processor: Processor): Promise<Matrix> {
  const { vectors, rank } = factoring;
  const triangles = createTriangles(factoring);
  await processor.vector(factorProgram, {
    inputs: [vectors.data],
    outputs: [triangles],
    scratchBytes: triangles.byteLength,
    numbers: [vectors.rows, 4 * vectors.columns, rank],
  });
  return coordinatesOf(factoring, triangles);
}
