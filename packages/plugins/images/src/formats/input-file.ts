import { closeSync, openSync, read, readSync } from 'node:fs';
import { promisify } from 'node:util';
import { type Source, truncatedFile } from '@stripline/core/sdk';

/** One call to the system moves less than 2 GiB. */
export const CHUNK_BYTES = 1 << 30;

const readInBackground = promisify(read);

/** An open file. Any reach past its end is refused as truncation, before memory is taken for it. */
export class InputFile {
  readonly source: Source;
  readonly #descriptor: number;

  constructor(source: Source) {
    this.source = source;
    this.#descriptor = openSync(source.path, 'r');
  }

  expect(position: number, length: number): void {
    if (position + length > this.source.size) throw truncatedFile(this.source);
  }

  /** For the small pieces that headers are made of. */
  bytes(position: number, length: number): Buffer {
    this.expect(position, length);
    const bytes = Buffer.alloc(length);
    if (readSync(this.#descriptor, bytes, 0, length, position) < length) {
      throw truncatedFile(this.source);
    }
    return bytes;
  }

  async readInto(position: number, target: Uint8Array): Promise<void> {
    for (let done = 0; done < target.length;) {
      const length = Math.min(target.length - done, CHUNK_BYTES);
      const { bytesRead } = await readInBackground(
        this.#descriptor,
        target,
        done,
        length,
        position + done,
      );
      if (bytesRead === 0) throw truncatedFile(this.source);
      done += bytesRead;
    }
  }

  async whole(): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(this.source.size);
    await this.readInto(0, bytes);
    return bytes;
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}
