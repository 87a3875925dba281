// The four statements that make a rule file a technology file.

import { mistake, quoted, suggest, type TextFile, type TextLine } from '@stripline/core/sdk';
import { parseRuleFile, type RuleFile, type RuleLayer } from '@stripline/plugin-layout';
import { canonicalLayer } from '@stripline/plugin-layout/geometry';
import { safeName } from '../formats/spice/names.ts';
import type { TransistorType } from '../kinds/netlist.ts';

/** One net under everything. It has no shapes. */
export const SUBSTRATE = 'substrate';

export type Conductor = RuleLayer | typeof SUBSTRATE;

export interface DeviceRule {
  readonly type: TransistorType;
  readonly model: string;
  readonly gate: RuleLayer;
  readonly diffusion: RuleLayer;
  readonly wire: RuleLayer;
  /** What lies under the gate, or the net with a given label. */
  readonly body: Conductor | { readonly label: string };
}

export interface CapacitanceRule {
  readonly layer: RuleLayer;
  /** In fF per µm², and per µm. */
  readonly byArea: number;
  readonly byPerimeter: number;
}

export interface Technology {
  readonly name: string;
  /** Each after those that it is derived from. */
  readonly layers: readonly RuleLayer[];
  /** The layers that carry nets. */
  readonly conductors: ReadonlySet<RuleLayer>;
  readonly connections: readonly (readonly [Conductor, Conductor])[];
  /** For each layer of the layout, the conductors that its texts may name. */
  readonly labels: ReadonlyMap<string, readonly Conductor[]>;
  readonly devices: readonly DeviceRule[];
  readonly capacitances: readonly CapacitanceRule[];
}

const FORMS = {
  connect: 'connect <layer> <layer>...',
  label: 'label <layer> <source>...',
  mos: 'mos n|p <model> <gate> <diffusion> <wire> <body>',
  cap: 'cap <layer> <fF/µm²> <fF/µm>',
};

type Keyword = keyof typeof FORMS;

function expectForm(line: TextLine, form: string): void {
  const surplus = line.words.length - form.split(' ').length;
  if (surplus === 0 || (surplus > 0 && form.endsWith('...'))) return;
  throw mistake(line, `${quoted(line.text)} has the wrong number of words`, `Write "${form}".`);
}

function parseCapacitance(word: string, line: TextLine): number {
  if (/^(\d{1,9}\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(word)) return Number(word);
  const hint = 'Write femtofarads from 0 up, such as 0.027, with a point and no unit.';
  throw mistake(line, `${quoted(word)} is not a capacitance`, hint);
}

class Reader implements Technology {
  readonly name: string;
  readonly layers: readonly RuleLayer[];
  readonly conductors = new Set<RuleLayer>();
  readonly connections: [Conductor, Conductor][] = [];
  readonly labels = new Map<string, Conductor[]>();
  readonly devices: DeviceRule[] = [];
  readonly capacitances: CapacitanceRule[] = [];
  readonly #file: RuleFile;

  constructor(file: RuleFile) {
    this.#file = file;
    this.name = file.lastLine.file;
    this.layers = [...file.layers.values()];
    for (const line of file.extraction) {
      const keyword = line.words[0] as Keyword;
      expectForm(line, FORMS[keyword]);
      this[keyword](line.words.slice(1), line);
    }
  }

  connect(names: readonly string[], line: TextLine): void {
    const [first, ...others] = names.map((name) => this.#conductor(name, line));
    for (const other of others) this.connections.push([first, other]);
  }

  label([name, ...sources]: readonly string[], line: TextLine): void {
    const conductor = this.#conductor(name, line);
    for (const source of sources) {
      if (!/^(\d+\/\d+|[^/,;]+)$/.test(source)) {
        const hint = 'Write one such as "label metal1 CMF 49/0", with spaces between the sources.';
        throw mistake(line, `${quoted(source)} is not a source`, hint);
      }
      const layer = canonicalLayer(source);
      this.labels.set(layer, [...(this.labels.get(layer) ?? []), conductor]);
    }
  }

  mos([type, model, gateName, diffusion, wire, body]: readonly string[], line: TextLine): void {
    if (type !== 'n' && type !== 'p') {
      throw mistake(line, `${quoted(type)} is not a type of transistor`, 'Write n or p.');
    }
    if (safeName(model) !== model) {
      const hint = 'Use letters, digits and underscores.';
      throw mistake(line, `${quoted(model)} cannot name a SPICE model`, hint);
    }
    const gate = this.#layer(gateName, line);
    if (this.devices.some((rule) => rule.gate === gate)) {
      const hint = 'Derive a gate layer for each model.';
      throw mistake(line, `${quoted(gateName)} is already the gate of a transistor`, hint);
    }
    this.devices.push({
      type,
      model,
      gate,
      diffusion: this.#drawnConductor(diffusion, line),
      wire: this.#drawnConductor(wire, line),
      body: /^@./.test(body) ? { label: body.slice(1) } : this.#conductor(body, line),
    });
  }

  cap([name, ...values]: readonly string[], line: TextLine): void {
    const layer = this.#drawnConductor(name, line);
    if (this.capacitances.some((rule) => rule.layer === layer)) {
      throw mistake(line, `${quoted(name)} already has a capacitance`, 'Keep one.');
    }
    const [byArea, byPerimeter] = values.map((word) => parseCapacitance(word, line));
    this.capacitances.push({ layer, byArea, byPerimeter });
  }

  #conductor(name: string, line: TextLine): Conductor {
    const isSubstrate = name === SUBSTRATE && !this.#file.layers.has(name);
    return isSubstrate ? SUBSTRATE : this.#drawnConductor(name, line);
  }

  #drawnConductor(name: string, line: TextLine): RuleLayer {
    const layer = this.#layer(name, line);
    this.conductors.add(layer);
    return layer;
  }

  #layer(name: string, line: TextLine): RuleLayer {
    const { layers } = this.#file;
    const layer = layers.get(name);
    if (layer) return layer;
    if (name === SUBSTRATE) {
      const hint = 'Use it only to connect, to label, or as a body.';
      throw mistake(line, 'the substrate has no shapes', hint);
    }
    const hint = suggest(
      name,
      [...layers.keys(), SUBSTRATE],
      'Define it with "layer" or "derive".',
    );
    throw mistake(line, `there is no layer ${quoted(name)}`, hint);
  }
}

export function parseTechnology(file: TextFile): Technology {
  const ruleFile = parseRuleFile(file);
  if (ruleFile.extraction.length > 0) return new Reader(ruleFile);
  const hint = 'Add "connect", "label" and "mos" lines, to say how its layers make a circuit.';
  throw mistake(ruleFile.lastLine, 'the file ends with nothing to extract', hint);
}
