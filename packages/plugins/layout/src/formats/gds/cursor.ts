import type { Source } from '@stripline/core/sdk';
import { damaged, decodeName } from '../files.ts';
import { HEADER_BYTES, readReal } from './records.ts';

/** Steps through a file's records. No read can leave the current one. */
export class Cursor {
  readonly source: Source;
  readonly bytes: Buffer;
  readonly view: DataView;
  /** Where the current record starts and ends. */
  at = 0;
  end = 0;

  constructor(bytes: Buffer, source: Source) {
    this.source = source;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Moves to the next record, and returns its type. */
  next(): number {
    const at = (this.at = this.end);
    if (at + HEADER_BYTES > this.bytes.length) throw this.fault('the file ends before ENDLIB');
    const length = this.view.getUint16(at);
    if (length < HEADER_BYTES) throw this.fault(`a record claims a length of ${length} bytes`);
    this.end = at + length;
    if (this.end > this.bytes.length) throw this.fault('the file ends inside a record');
    return this.bytes[at + 2];
  }

  fault(cause: string, at = this.at): Error {
    return damaged(this.source, `byte ${at}`, cause);
  }

  /** Unsigned. */
  short(index = 0): number {
    return this.view.getUint16(this.#item(index, 2));
  }

  long(): number {
    return this.view.getInt32(this.#item(0, 4));
  }

  real(index = 0): number {
    return readReal(this.view, this.#item(index, 8));
  }

  text(): string {
    let end = this.end;
    while (end > this.at + HEADER_BYTES && this.bytes[end - 1] === 0) end--;
    return decodeName(this.bytes.subarray(this.at + HEADER_BYTES, end));
  }

  #item(index: number, size: number): number {
    const at = this.at + HEADER_BYTES + index * size;
    if (at + size > this.end) throw this.fault('a record is too short for its type');
    return at;
  }
}
