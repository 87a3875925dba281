import { compileModule, createMemory, instantiate } from '@stripline/core/wasm';
import type { CompiledDesign } from './compile.ts';
import { bytesFor } from './state.ts';

/** A running design. Set its inputs, `tick`, and read what its outputs were at that clock's edge. */
export class Simulation {
  /** All state, for loops that cannot afford `poke` and `peek`. */
  readonly words: Uint32Array;
  readonly tick: () => void;
  readonly #ports: CompiledDesign['ports'];

  constructor({ wasm, stateBytes, initial, ports }: CompiledDesign) {
    const memory = createMemory(stateBytes, 'private');
    this.words = new Uint32Array(memory.buffer);
    this.tick = instantiate(compileModule(wasm), memory).tick;
    this.#ports = ports;
    Object.assign(this.words, initial);
  }

  /** The index in `words` of a port's low word. */
  indexOf(port: string): number {
    if (!Object.hasOwn(this.#ports, port)) throw new Error(`The design has no port "${port}".`);
    return this.#ports[port].address / 4;
  }

  poke(port: string, value: bigint | number): void {
    const words = this.#wordsOf(port);
    const bits = BigInt.asUintN(this.#ports[port].bits, BigInt(value));
    words.set(words.map((_, at) => Number(BigInt.asUintN(32, bits >> BigInt(32 * at)))));
  }

  peek(port: string): bigint {
    return this.#wordsOf(port).reduceRight((high, word) => (high << 32n) | BigInt(word), 0n);
  }

  #wordsOf(port: string): Uint32Array {
    const first = this.indexOf(port);
    return this.words.subarray(first, first + bytesFor(this.#ports[port].bits) / 4);
  }
}
