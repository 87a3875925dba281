import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { describe, expect, test } from 'vitest';
import { parseSpice } from '../formats/spice/read.ts';
import { compare } from './compare.ts';
import { flatten } from './flatten.ts';
import { Hierarchy } from './hierarchy.ts';
import { reduce } from './reduce.ts';
import { Tolerance } from './sizes.ts';

/**
 * Each line is a type, a drain, a gate, a source and perhaps W and L. Capitals are ports, and SPICE
 * takes `a` for `A`.
 */
function circuitOf(lines) {
  const elements = lines.map((line, index) => {
    const [type, drain, gate, source, width = 1, length = 1] = line.split(' ');
    return `M${index} ${drain} ${gate} ${source} BULK ${type}mos W=${width} L=${length}`;
  });
  const ports = new Set(['BULK', ...(lines.join(' ').match(/\b[A-Z]+\b/g) ?? [])]);
  const text = [`.subckt top ${[...ports].join(' ')}`, ...elements, '.ends'].join('\n');
  const netlist = parseSpice({ name: 'test', text });
  return flatten(new Hierarchy(netlist), netlist.subcircuits[0]);
}

const differences = (layout, reference, tolerance = 0.02) =>
  compare([circuitOf(layout), circuitOf(reference)], new Tolerance(tolerance));
const named = (...sides) =>
  differences(...sides).map(
    ({ kind, layout, reference }) => `${kind} ${layout.join()}:${reference.join()}`,
  );

function shuffled(items, seed = 1) {
  const random = new Random(seed);
  const keyed = items.map((item) => [random.integer(0, 1e9), item]);
  return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
}

const inverter = (input, output, width = 1) => [
  `n ${output} ${input} VSS ${width}`,
  `p ${output} ${input} VDD`,
];
const ring = (name, length) =>
  times(length, (at) => inverter(name + at, name + ((at + 1) % length))).flat();
const NAND = ['n Y A x', 'n x B VSS', 'p Y A VDD', 'p Y B VDD'];

describe('reduction', () => {
  const widthsOf = (lines) =>
    reduce(circuitOf(lines))
      .devices.map(({ width }) => width)
      .sort((a, b) => a - b);

  test.each([
    ['fingers, either way round', ['n Y A Z', 'n Z A Y 2'], [3]],
    ['no fingers of another length', ['n Y A Z', 'n Y A Z 1 2'], [1, 1]],
    ['stacks, either way round', ['n Y A x', 'n x B Z 2', 'n Z B w 5', 'n w A Y'], [2, 7]],
    ['no stacks in another order', ['n Y A x', 'n x B Z', 'n Y B w', 'n w A Z'], [1, 1, 1, 1]],
    ['no stacks through a port', ['n Y A X', 'n X B Z', 'n Y A w', 'n w B Z'], [1, 1, 1, 1]],
    [
      'no stacks through a gate',
      ['n Y A x', 'n x B Z', 'n Y A w', 'n w B Z', 'p Y x Z'],
      [1, 1, 1, 1, 1],
    ],
    [
      'stacks that an earlier merge has made',
      ['n Y A s', 'n s B t', 'n t C Z', 'n s B u', 'n u C Z', 'n Y A v', 'n v B w', 'n w C Z'],
      [2, 3, 3],
    ],
    ['nothing in a closed loop', ['n s A t', 'n t B u', 'n u C s', 'n v A v'], [1, 1, 1, 1]],
  ])('merges %s', (_, lines, widths) => {
    expect(widthsOf(lines)).toEqual(widths);
  });
});

describe('the verdict', () => {
  function permutations(items) {
    if (items.length === 0) return [[]];
    return items.flatMap((item, at) =>
      permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]),
    );
  }

  /** Tries every way to pair the nets. Once fingers are merged, that fixes the devices too. */
  function matchesByForce(sides) {
    const [own, other] = sides.map((lines) => reduce(circuitOf(lines)));
    if (own.nets.length !== other.nets.length || own.devices.length !== other.devices.length) {
      return false;
    }
    const keyOf = ({ type, drain, gate, source }, names) =>
      `${type} ${names[gate]} ${[names[drain], names[source]].map(String).sort().join()}`;
    const widths = new Map(
      other.devices.map((device) => [keyOf(device, other.nets), device.width]),
    );
    // BULK is the only port, and the first net.
    return permutations(other.nets.slice(1)).some((names) =>
      own.devices.every((device) => {
        const width = widths.get(keyOf(device, ['BULK', ...names]));
        return Math.abs(device.width - width) <= 0.02 * width;
      }),
    );
  }

  test('is that of trying every pairing, on small regular circuits', () => {
    const random = new Random(13);
    // Every net has one gate and two ends, so refinement alone tells nothing apart.
    const randomCircuit = (size) => {
      const [gates, sources] = times(2, () =>
        shuffled(times(size, String), random.integer(0, 1e6)),
      );
      const width = () => random.pick([1, 1, 1, 1, 1.015, 1.03]);
      return times(size, (at) => `n x${at} x${gates[at]} x${sources[at]} ${width()}`);
    };
    const verdicts = times(600, (trial) => {
      const size = random.integer(2, 5);
      const first = randomCircuit(size);
      const resized = first.map((line) =>
        line.replace(/\S+$/, random.pick(['1', '1.015', '1.03'])),
      );
      const sides = [first, shuffled(trial % 2 ? resized : randomCircuit(size), trial)];
      const isMatch = differences(...sides).length === 0;
      expect({ sides, isMatch }).toEqual({ sides, isMatch: matchesByForce(sides) });
      return isMatch;
    });
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(100);
    expect(verdicts.filter((isMatch) => !isMatch).length).toBeGreaterThan(100);
  });

  test('tells one ring from two, among a thousand that are alike', () => {
    const others = times(1000, (at) => ring(`r${at}_`, 3)).flat();
    const [one, two] = [ring('a', 6), [...ring('a', 3), ...ring('b', 3)]];
    expect(differences([...others, ...one], shuffled([...others, ...one]))).toEqual([]);
    expect(differences([...others, ...one], [...others, ...two])).not.toEqual([]);
  });

  test('backtracks on strongly regular graphs, which no refinement tells apart', () => {
    const torus = (name, steps) =>
      times(16, (at) =>
        steps.flatMap(([dx, dy]) => {
          const next = ((at + dx) % 4) + 4 * (((at >> 2) + dy) % 4);
          return (dx === 2 || dy === 2) && next < at ? [] : `n ${name}${at} G ${name}${next}`;
        }),
      ).flat();
    const shrikhande = (name) =>
      torus(name, [
        [1, 0],
        [0, 1],
        [1, 1],
      ]);
    const rook = (name) =>
      torus(name, [
        [1, 0],
        [0, 1],
        [2, 0],
        [0, 2],
      ]);
    const mixed = [...shrikhande('a'), ...rook('b'), ...shrikhande('c')];
    for (let seed = 0; seed < 8; seed++) {
      expect(differences(mixed, shuffled(mixed, seed))).toEqual([]);
    }
    expect(differences(shrikhande('a'), rook('a'))).not.toEqual([]);
  });

  test('takes the tolerance from the reference, and moves a pair that is in the way', () => {
    expect(named(['n Y A Z 1.02'], ['n Y A Z 1'])).toEqual([]);
    expect(named(['n Y A Z 1'], ['n Y A Z 0.98'])).toEqual(['size M0:M0']);
    const loners = (...sizes) => sizes.map((size, at) => `n a${at} A VSS ${size}`);
    // The first fits both, and the second only the one that is tried first.
    expect(named(loners('1 1', '0.985 1.016'), loners('1 1', '1.015 0.99'))).toEqual([]);
  });
});

describe('a mismatch names', () => {
  test.each([
    ['a size alone', NAND.with(1, 'n x B VSS 1 2'), ['size M1:M1']],
    ['a missing transistor', NAND.slice(0, 3), ['device :M3', 'net Y:Y', 'net B:B', 'net VDD:VDD']],
    ['a wrong gate', NAND.with(3, 'p Y x VDD'), ['device M3:M3', 'net B:B', 'net x:x']],
    [
      'the order of a stack',
      ['n Y B x', 'n x A VSS', ...NAND.slice(2)],
      ['device M0:M0', 'device M1:M1', 'net A:A', 'net B:B'],
    ],
    ['a renamed port', NAND.map((line) => line.replace('Y', 'Z')), ['port Z:', 'port :Y']],
    ['all fingers of a merged device', [...NAND, 'p VDD B Y'], ['size M3,M4:M3']],
  ])('%s', (_, layout, expected) => {
    expect(
      named(layout, NAND)
        .filter((entry) => !entry.includes('BULK'))
        .sort(),
    ).toEqual(expected.toSorted());
  });

  test('only the fault in the middle of a long chain', () => {
    const chain = [
      ...inverter('A', 'x0'),
      ...times(500, (at) => inverter(`x${at}`, `x${at + 1}`)).flat(),
    ];
    const devices = named(chain.with(400, 'n x200 x17 VSS'), chain).filter((entry) =>
      entry.startsWith('device'),
    );
    expect(devices).toEqual(['device M400:M400']);
  });

  test('only the missing transistor of a memory whose lines have no names', () => {
    const memory = times(144, (at) => [
      ...inverter(`h${at}`, `l${at}`),
      ...inverter(`l${at}`, `h${at}`),
      `n b${at % 12} w${Math.floor(at / 12)} h${at}`,
      `n c${at % 12} w${Math.floor(at / 12)} l${at}`,
    ]).flat();
    const found = differences(shuffled(memory.toSpliced(300, 1)), memory);
    expect(found.filter(({ kind }) => kind === 'device')).toHaveLength(1);
  });

  test('only the wrong size among many interchangeable parts', () => {
    // Without its load, each inverter would be a stack between the supplies, and all would merge.
    const loaded = (at) => [...inverter('A', `y${at}`, 1 + (at % 3)), `n z${at} y${at} VSS`];
    const parts = times(300, loaded).flat();
    const found = differences(shuffled(parts.with(150, 'n y50 A VSS 7')), parts);
    expect(found).toMatchObject([
      { kind: 'size', message: expect.stringMatching('7 µm and not 3 µm') },
    ]);
  });
});
