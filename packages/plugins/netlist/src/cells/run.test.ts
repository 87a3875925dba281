import { FlatView, unionOfBoxes } from '@stripline/plugin-layout/geometry';
import { expect, test } from 'vitest';
import { run } from '../netlist.fixture.ts';

const library = await run('cells', [], { lambda: 0.35 });

test('six cells are drawn at nine drives, each inside its outline', () => {
  expect(library.result.cells).toHaveLength(54);
  for (const { name, width, height } of library.result.cells) {
    const view = new FlatView(library.output, name);
    const outline = [0, 0, Math.round(width * 1000), 32_900];
    expect([height, view.merged('235/0').box()]).toEqual([32.9, outline]);
    expect(unionOfBoxes(view.layers.map((layer) => view.polygons(layer).box()))).toEqual(outline);
  }
});

test('sizes follow the drive, and the stack', () => {
  const { transistors } = library.spiceOut.subcircuits.find(({ name }) => name === 'nor2i');
  expect(
    transistors.map(({ type, gate, drain, width, length }) => [type, gate, drain, width, length]),
  ).toEqual([
    ['p', 'A', 'Y', 224, 0.7],
    ['n', 'A', 'Y', 56, 0.7],
    ['p', 'B', 'X1', 224, 0.7],
    ['n', 'B', 'Y', 56, 0.7],
  ]);
});

test('every cell matches its netlist exactly, with no finding', async () => {
  for (const { name: cell } of library.result.cells) {
    const params = { tech: library.rulesOut, cell, tolerance: 0 };
    const { result } = await run('lvs', [library.output, library.spiceOut], params);
    expect(result).toEqual({ match: true, cell, erc: [], mismatches: [] });
  }
});

test.each(['nand3c', 'nor2a', 'dffa'])('every single fault in %s is caught', async (cell) => {
  const { output: found } = await run('extract', [library.output], {
    tech: library.rulesOut,
    cell,
  });
  const circuit = library.spiceOut.subcircuits.find(({ name }) => name === cell);
  const { transistors: sound } = circuit;
  const faulty = sound.flatMap((own, at) => {
    const otherAt = sound.findIndex(({ type, gate }) => type !== own.type && gate !== own.gate);
    const other = sound[otherAt];
    return [
      sound.toSpliced(at, 1),
      sound.with(at, { ...own, width: 1.05 * own.width }),
      sound.with(at, { ...own, gate: other.gate }).with(otherAt, { ...other, gate: own.gate }),
    ];
  });
  for (const transistors of [sound, ...faulty]) {
    const reference = { name: 'faulty', subcircuits: [{ ...circuit, transistors }] };
    const { result } = await run('lvs', [found, reference]);
    expect(result.match).toBe(transistors === sound);
  }
});

test('a λ finer than a nanometre gets a finer unit, as far as there is one', async () => {
  const { output, rulesOut } = await run('cells', [], { lambda: 0.0225, drive: 'b,b' });
  expect([output.dbu, output.cells.length]).toEqual([0.0005, 6]);
  expect(rulesOut.text).toMatch(/^grid 0.0225$[^]*^space +nwell-space +nwell +0.2025$/m);
  await expect(run('cells', [], { lambda: 1 / 3 })).rejects.toThrow('--lambda must be a multiple');
  await expect(run('cells', [], { drive: 'a,z' })).rejects.toThrow('--drive must be one of a, b');
});
