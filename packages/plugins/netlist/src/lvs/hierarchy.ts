// Which subcircuits a netlist has, and which calls which.

import { inputError, lookUp, mistake, quoted, suggest } from '@stripline/core/sdk';
import { someOf } from '@stripline/plugin-layout/geometry';
import { folded, safeName } from '../formats/spice/names.ts';
import type { Call, Netlist, Subcircuit } from '../kinds/netlist.ts';

export class Hierarchy {
  readonly netlist: Netlist;
  readonly #byName: ReadonlyMap<string, Subcircuit>;
  /** The transistors and calls that flattening each would go through. */
  readonly #sizes = new Map<Subcircuit, number>();

  /** Refuses a netlist in which a subcircuit contains itself. */
  constructor(netlist: Netlist) {
    this.netlist = netlist;
    this.#byName = new Map(netlist.subcircuits.map((each) => [folded(each.name), each]));
    for (const subcircuit of netlist.subcircuits) this.#measure(subcircuit);
  }

  flatSizeOf(subcircuit: Subcircuit): number {
    return lookUp(this.#sizes, subcircuit);
  }

  /** The subcircuit that `--cell` names. */
  named(name: string): Subcircuit {
    return this.#find(name) ?? this.#refuse(`has no subcircuit ${quoted(name)}`, name);
  }

  /** The namesake of the other side's top if there is one, and else the only uncalled subcircuit. */
  top(counterpart?: string): Subcircuit {
    const namesake = counterpart === undefined ? undefined : this.#find(counterpart);
    if (namesake) return namesake;
    const { subcircuits } = this.netlist;
    const calls = subcircuits.flatMap((each) => each.calls ?? []);
    const called = new Set(calls.map(({ subcircuit }) => folded(subcircuit)));
    const uncalled = subcircuits.filter(({ name }) => !called.has(folded(name)));
    if (uncalled.length === 1) return uncalled[0];
    if (counterpart !== undefined) return this.named(counterpart);
    return this.#refuse(`has ${uncalled.length} uncalled subcircuits, and no --cell is given`);
  }

  calleeOf({ name, line, subcircuit, nets }: Call): Subcircuit {
    const place = { file: this.netlist.name, number: line };
    const callee = this.#byName.get(folded(subcircuit));
    if (!callee) {
      const otherwise = 'Copy it into this file, since .include is not followed.';
      const hint = suggest(subcircuit, this.#names(), `${otherwise} A transistor needs W and L.`);
      throw mistake(
        place,
        `${quoted(name)} calls ${quoted(subcircuit)}, which is not defined`,
        hint,
      );
    }
    if (callee.ports.length === nets.length) return callee;
    const cause =
      `${quoted(name)} has ${nets.length} nets, ` +
      `and ${quoted(callee.name)} has ${callee.ports.length} ports`;
    throw mistake(place, cause, `Give a net for each of: ${someOf(callee.ports)}.`);
  }

  #names(): string[] {
    return this.netlist.subcircuits.map(({ name }) => name);
  }

  #find(name: string): Subcircuit | undefined {
    return this.#byName.get(folded(name)) ?? this.#byName.get(folded(safeName(name)));
  }

  #refuse(cause: string, wanted?: string): never {
    const names = this.#names();
    const guess = wanted === undefined ? '' : suggest(wanted, names, '');
    const hint = `${guess} It has ${someOf(names)}.`.trim();
    throw inputError('no-such-cell', `${this.netlist.name} ${cause}.`, hint);
  }

  /** Depth first, on a stack of its own, since a file may nest calls to any depth. */
  #measure(root: Subcircuit): void {
    const path = [{ subcircuit: root, done: 0, size: root.transistors.length }];
    const onPath = new Set([root]);
    for (let step; (step = path.at(-1));) {
      const call = step.subcircuit.calls?.at(step.done);
      if (!call) {
        this.#sizes.set(step.subcircuit, step.size);
        onPath.delete(step.subcircuit);
        path.pop();
        continue;
      }
      const callee = this.#byName.get(folded(call.subcircuit));
      if (!callee || this.#sizes.has(callee)) {
        step.size += 1 + (callee ? this.flatSizeOf(callee) : 0);
        step.done++;
      } else if (onPath.has(callee)) {
        const cause = `${quoted(call.name)} makes ${quoted(callee.name)} contain itself`;
        const place = { file: this.netlist.name, number: call.line };
        throw mistake(place, cause, 'A subcircuit cannot be recursive. Check the name called.');
      } else {
        onPath.add(callee);
        path.push({ subcircuit: callee, done: 0, size: callee.transistors.length });
      }
    }
  }
}
