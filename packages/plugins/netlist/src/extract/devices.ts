// Gates as transistors, and the checks on them.

import type { Units } from '@stripline/plugin-layout/geometry';
import type { Junction, Transistor } from '../kinds/netlist.ts';
import { type Finding, findingAt, type Point } from './finding.ts';
import type { Diffusion, Gate } from './gates.ts';
import type { NetNames } from './naming.ts';

export interface SoundGate extends Gate {
  readonly wire: number;
  readonly body: number;
}

export function isSound(gate: Gate): gate is SoundGate {
  return faultOf(gate) === undefined;
}

function faultOf({ diffusions, wire, body, rule }: Gate): string | undefined {
  if (diffusions.length !== 2) {
    return `touches ${diffusions.length} of the 2 ${rule.diffusion.name} polygons that it needs`;
  }
  if (wire === undefined) return `has no ${rule.wire.name}`;
  return body === undefined ? 'has no body' : undefined;
}

function centreOf({ box: [left, bottom, right, top] }: Gate): Point {
  return { x: (left + right) / 2, y: (bottom + top) / 2 };
}

function junctionOf({ area, perimeter, gates }: Diffusion, { dbu }: Units): Junction {
  return { area: (area * dbu * dbu) / gates, perimeter: (perimeter * dbu) / gates };
}

export function transistorOf(gate: SoundGate, name: string, names: NetNames, units: Units) {
  const { rule, diffusions, border, area, wire, body } = gate;
  // The two ends are alike, but readers expect the source on the supply.
  const [drain, source] = diffusions[0].net === body ? diffusions.toReversed() : diffusions;
  return {
    name,
    type: rule.type,
    model: rule.model,
    drain: names.nameOf(drain.net),
    gate: names.nameOf(wire),
    source: names.nameOf(source.net),
    body: names.nameOf(body),
    width: units.micrometres(border / 2),
    length: units.micrometres(area / (border / 2)),
    junctions: [junctionOf(drain, units), junctionOf(source, units)],
  } satisfies Transistor;
}

/** One for each net. */
export function floatingGates(gates: readonly SoundGate[], names: NetNames, units: Units) {
  const settled = new Set(names.ports.map(({ net }) => net));
  for (const { diffusions } of gates) for (const { net } of diffusions) settled.add(net);
  const findings: Finding[] = [];
  for (const gate of gates) {
    if (settled.has(gate.wire)) continue;
    settled.add(gate.wire);
    const name = names.nameOf(gate.wire);
    const cause = `the net ${name} has a gate, but no label, source or drain`;
    findings.push(findingAt(centreOf(gate), units, { kind: 'floating-gate', nets: [name], cause }));
  }
  return findings;
}

/** Each lists those of its nets that the rest of the circuit has named. */
export function badDevices(gates: readonly Gate[], { names }: NetNames, units: Units): Finding[] {
  return gates
    .filter((gate) => !isSound(gate))
    .map((gate) => {
      const touched = new Set([gate.wire, ...gate.diffusions.map(({ net }) => net)]);
      const nets = [...touched].flatMap((net) => (net === undefined ? [] : (names.get(net) ?? [])));
      const cause = `this ${gate.rule.gate.name} ${faultOf(gate)}, and is left out`;
      return findingAt(centreOf(gate), units, { kind: 'bad-device', nets, cause });
    });
}
