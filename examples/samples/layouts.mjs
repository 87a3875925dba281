import { copyFile } from 'node:fs/promises';
import { createCell, flatLayout, layoutKind } from 'stripline/plugins/layout';
import { Polygons } from 'stripline/plugins/layout/geometry';
import { netlistKind } from 'stripline/plugins/netlist';
import { DIE_BOXES, dieMask, HEIGHT, WIDTH } from './die.mjs';
import { microscopeOn } from './micrograph.mjs';

const GATE = 'nand2a';
/** The CIF names of the library's layers, which start at 42/0. */
const GATE_LAYERS = ['CWN', 'CAA', 'CSP', 'CSN', 'CPG', 'CCP', 'CCA', 'CMF', 'CVA', 'CMS'];
/** In the die's pixels. */
const CONTACTS = [
  [53, 112, 69, 128],
  [238, 188, 254, 204],
  [402, 42, 418, 58],
];
const RAILS = [
  [10, 4, 510, 20],
  [10, 220, 510, 236],
];

/** From the die's rows and columns, of 10 nm. Rows count down, and a layout's y counts up. */
function polygonsOf(boxes) {
  const flipped = boxes.map(([left, top, right, bottom]) => [
    left,
    HEIGHT - bottom,
    right,
    HEIGHT - top,
  ]);
  return Polygons.ofBoxes(flipped.map((box) => box.map((pixels) => 10 * pixels)));
}

export async function writeDie({ lab, run, save }) {
  const picture = await microscopeOn(lab)(dieMask());
  const mask = await run('median --size 3 | threshold --level 128', [picture]);
  const traced = await run('vectorize', [mask], { pixel: 0.01, minArea: 20 });
  await save('die.png', picture);
  const [poly, contacts, rails] = [DIE_BOXES, CONTACTS, RAILS].map(polygonsOf);
  const layouts = {
    'traced.gds': { '1/0': traced.cells[0].polygons.get('1/0'), '2/0': contacts },
    'chip.gds': { '66/20': poly, '67/20': rails },
    'rows.gds': { '9/0': poly, '10/0': contacts, '235/0': polygonsOf([[0, 0, WIDTH, HEIGHT]]) },
  };
  for (const [name, layers] of Object.entries(layouts)) {
    const polygons = new Map(Object.entries(layers));
    await save(name, flatLayout(0.001, 'TOP', { polygons }), layoutKind);
  }
}

/** A NAND gate: its layout, its netlist, a micrograph of each layer, and where its pins are. */
async function writeGate({ lab, run, save }) {
  const { output: library, result } = await lab.run('cells', [], { drive: 'a' });
  const { width, height } = result.cells.find(({ name }) => name === GATE);
  const photograph = microscopeOn(lab);
  for (const [index, name] of GATE_LAYERS.entries()) {
    const view = {
      cell: GATE,
      layer: `${42 + index}/0`,
      pixel: 0.1,
      window: [0, 0, width, height],
    };
    await save(`${name}.png`, await photograph(await run('rasterize', [library], view)));
  }
  const cell = library.cells.find(({ name }) => name === GATE);
  const layoutWith = (top) => ({ dbu: library.dbu, cells: [top] });
  await save('pins.cif', layoutWith(createCell(GATE, { labels: cell.labels })), layoutKind);
  await save('cell.gds', layoutWith(cell), layoutKind);
  await save(
    'cell.spice',
    await run('extract', [layoutWith(cell)], { tech: 'scmos' }),
    netlistKind,
  );
}

export async function writeLayouts(kit) {
  await writeDie(kit);
  await writeGate(kit);
  await copyFile(new URL('../drc/inverter.cif', import.meta.url), kit.at('chip.cif'));
}
