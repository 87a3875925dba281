// The cells, their netlists and their rules, taken from λ to micrometres.

import { inputError, type Outcome, type TextFile } from '@stripline/core/sdk';
import {
  type Cell,
  createCell,
  type Layout,
  parseRuleFile,
  UNMOVED,
} from '@stripline/plugin-layout';
import {
  FINEST_UNIT,
  merge,
  Polygons,
  scaleCell,
  tidy,
  unitDividing,
} from '@stripline/plugin-layout/geometry';
import type { Netlist, Subcircuit } from '../kinds/netlist.ts';
import type { Drive } from '../operations/cells.ts';
import { withShippedText } from '../technology/shipped.ts';
import { circuitsOf } from './circuits.ts';
import { Artwork, HEIGHT, LAYERS } from './draw.ts';
import { figureOf } from './figure.ts';

function unitFor(lambda: number): number {
  const dbu = unitDividing([lambda]);
  if (dbu !== undefined) return dbu;
  const message = `cells: --lambda must be a multiple of ${FINEST_UNIT} µm, and is ${lambda}.`;
  throw inputError('bad-parameter', message, 'Round it to five decimal places.');
}

function cellOf({ name, boxes, pins }: Artwork): Cell {
  const polygons = new Map(
    Array.from(boxes, ([layer, each]) => [LAYERS[layer], merge(Polygons.ofBoxes(each))]),
  );
  const labels = pins.map((pin) => ({ ...UNMOVED, ...pin, layer: LAYERS[pin.layer] }));
  return createCell(name, { polygons, labels });
}

function scaleCircuit(circuit: Subcircuit, lambda: number): Subcircuit {
  const transistors = circuit.transistors.map((transistor) => ({
    ...transistor,
    width: tidy(transistor.width * lambda),
    length: tidy(transistor.length * lambda),
  }));
  return { ...circuit, transistors };
}

/** The shipped technology, whose λ is 1, with its grid and every distance scaled. */
function rulesAt(lambda: number): TextFile {
  const file = withShippedText({ name: 'scmos', text: '' });
  const lines = file.text.replace(/^grid 1\b/m, `grid ${lambda}`).split('\n');
  for (const { line, distance } of parseRuleFile(file).rules) {
    const scaled = `${tidy(distance * lambda)}`;
    lines[line.number - 1] = lines[line.number - 1].replace(/\d+(?=\s*$)/, scaled);
  }
  return { name: `scmos at lambda ${lambda}`, text: lines.join('\n') };
}

export function drawLibrary(lambda: number, drives: readonly Drive[]): Outcome {
  const dbu = unitFor(lambda);
  const title = `Scalable CMOS cells at lambda ${lambda}`;
  const circuits = [...new Set(drives)].sort().map(circuitsOf);
  const rows = circuits.map((row) => row.map((circuit) => new Artwork(circuit)));
  const output: Layout = {
    dbu,
    cells: rows.flat().map((artwork) => scaleCell(cellOf(artwork), tidy(lambda / dbu))),
    figure: () => figureOf(title, rows),
  };
  const spiceOut: Netlist = {
    name: title,
    subcircuits: circuits.flat().map((circuit) => scaleCircuit(circuit, lambda)),
  };
  const cells = rows.flat().map(({ name, width, transistors, fingers }) => ({
    name,
    width: tidy(width * lambda),
    height: tidy(HEIGHT * lambda),
    transistors,
    fingers,
  }));
  return {
    output,
    drawing: output,
    spiceOut,
    rulesOut: rulesAt(lambda),
    result: { lambda, cells },
  };
}
