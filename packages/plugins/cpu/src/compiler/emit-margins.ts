import type { FunctionBuilder, Int, Pointer } from '@stripline/core/vector';
import type { RowBuffer } from './plan.ts';
import { bytesOfType } from './select-lanes.ts';

/** Up to this many samples, a margin is written without a loop. */
const LONGEST_UNROLLED = 4;

function repeat(code: FunctionBuilder, count: number, body: (distance: Int) => void): void {
  if (count > LONGEST_UNROLLED) return code.for(1, count + 1, 1, body);
  for (let distance = 1; distance <= count; distance++) body(code.int(distance));
}

/** Reflected taps are shorter than the row, so one reflection is enough. */
function reflect(
  code: FunctionBuilder,
  { type, margin }: RowBuffer,
  first: Pointer,
  last: Pointer,
): void {
  repeat(code, margin, (distance) => {
    const forward = code.scalar('mul', distance, bytesOfType(type));
    const back = code.scalar('sub', 0, forward);
    code.storeInt(
      type,
      code.loadInt(type, code.advance(first, forward)),
      code.advance(first, back),
    );
    code.storeInt(type, code.loadInt(type, code.advance(last, back)), code.advance(last, forward));
  });
}

/** Whole vectors are stored. A scratch row has room for them on both sides. */
function fill(code: FunctionBuilder, buffer: RowBuffer, first: Pointer, last: Pointer): void {
  const { type, margin, border, outside } = buffer;
  const bytes = bytesOfType(type);
  const [before, after] = [first, last].map((edge) =>
    code.splat(type, border === 'replicate' ? code.loadInt(type, edge) : outside),
  );
  repeat(code, Math.ceil(margin / code.laneCount(type)), (count) => {
    const reach = code.scalar('mul', count, code.vectorBytes);
    code.store(before, code.advance(first, code.scalar('sub', 0, reach)));
    code.store(after, code.advance(last, reach), bytes - code.vectorBytes);
  });
}

/** Extends a finished row by its border rule. */
export function emitMargins(
  code: FunctionBuilder,
  buffer: RowBuffer,
  row: Pointer,
  width: Int,
): void {
  if (buffer.margin === 0) return;
  const last = code.advance(
    row,
    code.scalar('mul', code.scalar('sub', width, 1), bytesOfType(buffer.type)),
  );
  (buffer.border === 'reflect101' ? reflect : fill)(code, buffer, row, last);
}
