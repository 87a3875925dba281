import { chunksOf, lookUp, times } from '@stripline/core/sdk';
import { access, encodeModule, i32 } from '@stripline/core/wasm';
import { CELL_MODELS } from './cells.ts';
import { Memory, type Update } from './memories.ts';
import { cannotSimulate, type Cell, type Net, type Netlist, numberOf } from './netlist.ts';
import { type Bit, resize, type Signal, signalOf, Signals } from './signals.ts';
import { bytesFor, type Slot, StateLayout } from './state.ts';
import { evaluateWords, WordBuilder } from './words.ts';

/** A design as a WebAssembly module whose export `tick` runs one clock. */
export interface CompiledDesign {
  readonly wasm: Uint8Array;
  readonly stateBytes: number;
  readonly initial: Readonly<Record<number, number>>;
  readonly ports: Readonly<Record<string, Slot>>;
  /** Every named signal, if the design was compiled to be watched. */
  readonly probes: Readonly<Record<string, Slot>>;
}

/** Logic that is translated when one of its nets is first needed. */
interface Driver {
  readonly cell: Cell;
  readonly nets: readonly Net[];
  readonly translate: () => Signal;
  visited: boolean;
}

class Translator {
  readonly layout = new StateLayout();
  readonly words = new WordBuilder();
  readonly ports: Record<string, Slot> = {};
  readonly probes: Record<string, Slot> = {};
  readonly #signals = new Signals(this.words);
  readonly #bits = new Map<Net, Bit>([['1', 1]]);
  readonly #drivers = new Map<Net, Driver>();
  readonly #startHigh = new Set<Net>();
  /** These wait until every net has its driver. */
  readonly #updaters: (() => Update[])[] = [];
  #clock: Net | undefined;

  constructor({ ports, cells, netnames }: Netlist) {
    for (const { bits, attributes } of Object.values(netnames)) {
      const high = bits.filter((_, index) => attributes.init?.at(-1 - index) === '1');
      for (const net of high) this.#startHigh.add(net);
    }
    for (const [name, { direction, bits }] of Object.entries(ports)) {
      const slot = this.layout.allocate(bits.length);
      this.ports[name] = slot;
      if (direction === 'input') this.#readFrom(slot, bits);
      else this.#writeTo(slot, bits);
    }
    for (const cell of Object.values(cells)) {
      if (cell.type === '$dff') this.#addRegister(cell);
      else if (cell.type === '$mem_v2') this.#addMemory(cell);
      else if (cell.type !== '$scopeinfo') this.#addLogic(cell);
    }
  }

  addProbes({ netnames }: Netlist): void {
    for (const [name, { bits, hide_name: isHidden }] of Object.entries(netnames)) {
      if (isHidden || name.includes('$')) continue;
      this.probes[name] = this.layout.allocate(bits.length);
      this.#writeTo(this.probes[name], bits);
    }
  }

  updates(): Update[] {
    return this.#updaters.flatMap((updater) => updater());
  }

  #signal(nets: readonly Net[] = []): Signal {
    return nets.map((net) => {
      const driver = this.#drivers.get(net);
      if (!driver || this.#bits.has(net)) return this.#bits.get(net) ?? 0;
      if (driver.visited) throw cannotSimulate(driver.cell, 'a combinational loop');
      driver.visited = true;
      this.#define(driver.nets, driver.translate());
      return lookUp(this.#bits, net);
    });
  }

  #define(nets: readonly Net[], signal: Signal): void {
    nets.forEach((net, index) => this.#bits.set(net, signal[index]));
  }

  #drive(cell: Cell, nets: readonly Net[], translate: () => Signal): void {
    const driver = { cell, nets, translate, visited: false };
    for (const net of nets) this.#drivers.set(net, driver);
  }

  #readFrom({ address, bits }: Slot, nets: readonly Net[]): void {
    const words = times(bytesFor(bits) / 4, (at) => this.words.load(address + 4 * at));
    this.#define(nets, signalOf(words, bits));
  }

  #writeTo({ address }: Slot, nets: readonly Net[]): void {
    this.#updaters.push(() =>
      this.#signals.gather(this.#signal(nets)).map((word, at) => ({
        words: [word],
        write: (value) => [i32(0), value, access('i32.store', address + 4 * at)],
      })),
    );
  }

  #checkClock(cell: Cell, net: Net, polarity: string): void {
    this.#clock ??= net;
    if (net !== this.#clock) throw cannotSimulate(cell, 'a second clock');
    if (!polarity.endsWith('1')) throw cannotSimulate(cell, 'a falling clock edge');
  }

  #addRegister(cell: Cell): void {
    const { CLK, D, Q } = cell.connections;
    const slot = this.layout.allocate(Q.length);
    this.#checkClock(cell, CLK[0], cell.parameters.CLK_POLARITY);
    for (const [bit, net] of Q.entries()) {
      if (this.#startHigh.has(net)) this.layout.set(slot, bit);
    }
    this.#readFrom(slot, Q);
    this.#writeTo(slot, D);
  }

  #addMemory(cell: Cell): void {
    const memory = new Memory(cell, this.#signals, this.layout);
    const perPort = (name: string, width: string): Net[][] =>
      chunksOf(cell.connections[name], numberOf(cell, width));
    const readAddresses = perPort('RD_ADDR', 'ABITS');
    perPort('RD_DATA', 'WIDTH').forEach((nets, port) => {
      this.#drive(cell, nets, () => memory.read(this.#signal(readAddresses[port])));
    });
    const writes = [
      perPort('WR_ADDR', 'ABITS'),
      perPort('WR_DATA', 'WIDTH'),
      perPort('WR_EN', 'WIDTH'),
    ];
    cell.connections.WR_CLK.forEach((clock, port) => {
      this.#checkClock(cell, clock, cell.parameters.WR_CLK_POLARITY.at(-1 - port) ?? '');
      this.#updaters.push(() => {
        const [address, data, enable] = writes.map((nets) => this.#signal(nets[port]));
        return memory.write(address, data, enable);
      });
    });
  }

  #addLogic(cell: Cell): void {
    const model = CELL_MODELS[cell.type];
    if (cell.type === '$ff') throw cannotSimulate(cell, 'a latch');
    if (!model) throw cannotSimulate(cell, `a ${cell.type} cell`);
    const { A, B, S, Y } = cell.connections;
    this.#drive(cell, Y, () => {
      const [a, b, select] = [A, B, S].map((nets) => this.#signal(nets));
      const [aSigned, bSigned] = ['A_SIGNED', 'B_SIGNED'].map((name) => numberOf(cell, name) === 1);
      const inputs = { a, b, select, aSigned, bSigned, width: Y.length };
      return resize(model(inputs, this.#signals), Y.length);
    });
  }
}

/** Each clock works out every next value first, and only then changes any state. */
export function compileNetlist(netlist: Netlist, isWatched = false): CompiledDesign {
  const translator = new Translator(netlist);
  if (isWatched) translator.addProbes(netlist);
  const updates = translator.updates();
  const evaluation = evaluateWords(
    translator.words.words,
    updates.flatMap(({ words }) => words),
  );
  const commit = updates.map((update) => update.write(update.words.map(evaluation.codeOf)));
  const tick = {
    exportAs: 'tick',
    parameters: [],
    locals: times(evaluation.localCount, () => 'i32' as const),
    body: [evaluation.code, commit],
  };
  const { layout, ports, probes } = translator;
  return {
    wasm: encodeModule([tick], 'private'),
    stateBytes: layout.bytes,
    initial: layout.initial,
    ports,
    probes,
  };
}
