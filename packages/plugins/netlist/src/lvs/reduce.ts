// Merges the transistors that a layout may split without changing the circuit.

import { groupBy, remember } from '@stripline/core/sdk';
import type { Circuit, Device } from './circuit.ts';

/** As many as a SPICE file of ours has, less one for its rounding. */
const LENGTH_DIGITS = 6;

/** Transistors in series, in order from one net to another. */
interface Chain {
  readonly from: number;
  readonly to: number;
  readonly devices: readonly Device[];
}

function mergedFrom(devices: readonly Device[]): Device {
  if (devices.length === 1) return devices[0];
  return {
    ...devices[0],
    names: devices.flatMap(({ names }) => names),
    width: devices.reduce((sum, { width }) => sum + width, 0),
  };
}

function otherEnd({ drain, source }: Device, net: number): number {
  return drain === net ? source : drain;
}

/** Finds the nets inside stacks: those with two source or drain terminals, and nothing else. */
class Stacks {
  readonly #devices: readonly Device[];
  /** Any other use of a net counts for more than two. */
  readonly #uses: Uint32Array;
  /** The devices whose ends are on each net, XORed, so that either of two gives the other. */
  readonly #ends: Uint32Array;

  constructor({ nets, ports }: Circuit, devices: readonly Device[]) {
    this.#devices = devices;
    this.#uses = new Uint32Array(nets.length);
    this.#ends = new Uint32Array(nets.length);
    for (const net of ports.values()) this.#uses[net] += 3;
    devices.forEach(({ drain, gate, source, body }, index) => {
      this.#uses[gate] += 3;
      this.#uses[body] += 3;
      for (const net of [drain, source]) {
        this.#uses[net]++;
        this.#ends[net] ^= index;
      }
    });
  }

  /** The longest chains of two devices or more, and the devices that are in none. */
  find(): { chains: Chain[]; others: Device[] } {
    const isChained = new Uint8Array(this.#devices.length);
    const chains: Chain[] = [];
    this.#devices.forEach(({ drain, source }, index) => {
      if (isChained[index] || this.#isInner(drain) === this.#isInner(source)) return;
      chains.push(this.#follow(index, this.#isInner(drain) ? source : drain, isChained));
    });
    return { chains, others: this.#devices.filter((_, index) => !isChained[index]) };
  }

  #isInner(net: number): boolean {
    return this.#uses[net] === 2;
  }

  #follow(first: number, from: number, isChained: Uint8Array): Chain {
    const devices: Device[] = [];
    for (let index = first, net = from; ; index ^= this.#ends[net]) {
      isChained[index] = 1;
      devices.push(this.#devices[index]);
      net = otherEnd(this.#devices[index], net);
      if (!this.#isInner(net)) return { from, to: net, devices };
    }
  }
}

/** Merges like devices, and like chains of them, that lie between the same two nets. */
class Reducer {
  readonly #circuit: Circuit;
  /** Rounding is slow, and there are few lengths. */
  readonly #lengths = new Map<number, string>();

  constructor(circuit: Circuit) {
    this.#circuit = circuit;
  }

  mergeFingers(devices: readonly Device[]): Device[] {
    const groups = groupBy(devices, (device) => {
      const { drain, source } = device;
      return `${Math.min(drain, source)} ${Math.max(drain, source)} ${this.#kindOf(device)}`;
    });
    return Array.from(groups.values(), mergedFrom);
  }

  mergeStacks(devices: readonly Device[]): Device[] {
    const { chains, others } = new Stacks(this.#circuit, devices).find();
    const groups = groupBy(
      chains.map((chain) => this.#turned(chain)),
      (chain) => this.#keyOf(chain),
    );
    const merged = [...groups.values()].flatMap((group) =>
      group[0].devices.map((_, place) => mergedFrom(group.map((chain) => chain.devices[place]))),
    );
    return others.concat(merged);
  }

  #kindOf({ type, length, gate, body }: Device): string {
    const rounded = remember(this.#lengths, length, () => length.toPrecision(LENGTH_DIGITS));
    return `${type}${rounded} ${gate} ${body}`;
  }

  #keyOf({ from, to, devices }: Chain): string {
    return `${from} ${to} ${devices.map((device) => this.#kindOf(device)).join(' ')}`;
  }

  /** Like chains run the same way, whichever end they were found from. */
  #turned(chain: Chain): Chain {
    const { from, to, devices } = chain;
    if (from < to) return chain;
    const reversed = { from: to, to: from, devices: devices.toReversed() };
    return from > to || this.#keyOf(reversed) < this.#keyOf(chain) ? reversed : chain;
  }
}

/** Renumbers the nets, leaving out those that are neither used nor ports. */
function withoutIdleNets({ nets, ports }: Circuit, devices: readonly Device[]): Circuit {
  const kept: string[] = [];
  const numbers = new Int32Array(nets.length).fill(-1);
  const keep = (net: number): number => {
    if (numbers[net] < 0) numbers[net] = kept.push(nets[net]) - 1;
    return numbers[net];
  };
  return {
    nets: kept,
    ports: new Map(Array.from(ports, ([key, net]) => [key, keep(net)])),
    devices: devices.map((device) => ({
      ...device,
      drain: keep(device.drain),
      gate: keep(device.gate),
      source: keep(device.source),
      body: keep(device.body),
    })),
  };
}

/** Merges fingers and split stacks until nothing changes, adding their widths. */
export function reduce(circuit: Circuit): Circuit {
  const reducer = new Reducer(circuit);
  // A merged stack has a net of its own, so it makes no new fingers; but it may lengthen others.
  let devices = reducer.mergeFingers(circuit.devices);
  for (let before = Infinity; devices.length < before;) {
    before = devices.length;
    devices = reducer.mergeStacks(devices);
  }
  return withoutIdleNets(circuit, devices);
}
