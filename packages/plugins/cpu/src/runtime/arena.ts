import { createMemory, PAGE_BYTES, reserveMemory, type WasmMemory } from '@stripline/core/wasm';
import { remember } from '@stripline/core/sdk';
import { aligned } from '../compiler/commands.ts';
import { type Binary, link, type Linked } from './binary.ts';

/**
 * The one memory that all threads and both tiers share. Nothing in it outlives a call, so callers'
 * images are ordinary arrays and no loop depends on a finaliser.
 */
export class Arena {
  readonly memory: WasmMemory = createMemory(PAGE_BYTES, 'shared');
  /** Where the next allocation starts. Set it back to free all that came after. */
  top = 0;
  /** It is replaced when the arena grows. */
  view = new DataView(this.memory.buffer);
  #bytes = Buffer.from(this.memory.buffer);
  readonly #linked = new WeakMap<Binary, Linked>();

  link(binary: Binary): Linked {
    return remember(this.#linked, binary, () => link(binary, this.memory));
  }

  allocate(bytes: number): number {
    const offset = this.top;
    this.top += aligned(bytes);
    if (this.top > this.#bytes.length) {
      reserveMemory(this.memory, this.top);
      this.view = new DataView(this.memory.buffer);
      this.#bytes = Buffer.from(this.memory.buffer);
    }
    return offset;
  }

  // For shared memory, `set` and `copy` go word by word, or even byte by byte. `fill` is a memcpy.
  write(offset: number, source: Uint8Array): void {
    if (source.length > 0) this.#bytes.fill(source, offset, offset + source.length);
  }

  read(offset: number, target: Uint8Array): void {
    if (target.length === 0) return;
    const source = this.#bytes.subarray(offset, offset + target.length);
    Buffer.from(target.buffer, target.byteOffset, target.length).fill(source);
  }

  /** Allocates room for some bytes and copies them there. */
  add(source: Uint8Array): number {
    const offset = this.allocate(source.length);
    this.write(offset, source);
    return offset;
  }
}
