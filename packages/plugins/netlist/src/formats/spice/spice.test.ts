import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare } from '../../lvs/compare.ts';
import { flatten } from '../../lvs/flatten.ts';
import { Hierarchy } from '../../lvs/hierarchy.ts';
import { Tolerance } from '../../lvs/sizes.ts';
import { damagedCopies, SEEDED, verdictOn } from '../../netlist.fixture.ts';
import { safeName } from './names.ts';
import { parseSpice } from './read.ts';
import { parseValue } from './statements.ts';
import { spiceLines } from './write.ts';

const TEXT = `My title
.GLOBAL vdd
.SUBCKT inv A Y VSS params: k=1
*.PININFO A:I Y:O
M1 Y A VSS VSS fast W = 2u
* A comment may come between.
+ L=0.5U m=2 $ and one may follow
X2 Y A VDD VDD sky130_fd_pr__pfet_01v8 w=650000u l=0.15 ; or this
C1 Y 0 1f
.ENDS inv
.subckt top in out 0
X1 in mid 0 / INV $PINS
X2 mid out 0 inv M=3
.ends
.model fast NMOS (level=1)
.control
run
.endc
.end
Whatever follows`;

const read = (text, warn?) => parseSpice({ name: 'a.sp', text }, warn);
const inside = (lines) => `.subckt top a b\n${lines}\n.ends`;

function flat(netlist) {
  const hierarchy = new Hierarchy(netlist);
  return flatten(hierarchy, netlist.subcircuits.at(-1));
}

test('comments, continuations, CDL and calls are read', () => {
  const { devices, nets, ports } = flat(read(TEXT));
  const lines = devices.map(({ names, type, drain, gate, source, width, length }) => {
    const sizes = [width, length].map((size) => Number(size.toPrecision(6)));
    return [...names, type, nets[drain], nets[gate], nets[source], ...sizes].join(' ');
  });
  expect(lines).toEqual([
    'X1/M1 n mid in 0 4 0.5',
    'X1/X2 p mid in VDD 0.65 0.15',
    'X2/M1 n out mid 0 12 0.5',
    'X2/X2 p out mid VDD 1.95 0.15',
  ]);
  expect([...ports.keys()]).toEqual(['in', 'out', '0']);
});

test.each([
  ['2.5um', 2.5e-6],
  ['1e+06u', 1],
  ['.5N', 5e-10],
  ['3MEG', 3e6],
  ['3m', 3e-3],
  ['2mil', 50.8e-6],
  ['2µ', 2e-6],
  ["'4u'", 4e-6],
])('%s is %d', (word, value) => {
  expect(parseValue(word) / value).toBeCloseTo(1, 12);
});

test.each([
  [inside('M1 a b a nfet W=1u L=1u'), '2: "M1" must have four nets and a model'],
  [inside('M1 a b a a nfet L=1u'), '2: "M1" has no W'],
  [inside('M1 a b a a nfet W={2*w} L=1u'), '2: W="{2*w}" is not a number'],
  [inside('M1 a b a a nfet W=0 L=1u'), '2: W="0" is not a number above 0'],
  [inside('M1 a b a a nfet W=1,5u L=1u'), '2: W="1,5u" is not a number'],
  [inside('M1 a b a a nfet W=1 u L=1u'), '2: "u" is not a parameter'],
  [inside('M1 a b a a odd W=1u L=1u'), '2: the model "odd" does not say'],
  [inside('\nR1 a b 1k'), '3: "R1" is not a transistor'],
  [inside('X1 a b other'), '2: "X1" calls "other", which is not defined'],
  [inside('X1 a b top'), '2: "X1" makes "top" contain itself'],
  [`.subckt leaf a\nX7 a a top\n.ends\n${inside('X1 a leaf')}`, '5: "X1" makes "leaf" contain'],
  [`.subckt leaf a\n.ends\n${inside('X1 a b leaf')}`, '4: "X1" has 2 nets, and "leaf" has 1'],
  [`${inside('')}\n${inside('')}`, '4: "top" is already defined on line 1'],
  [`${inside('')}\nV1 a 0 5`, '4: "V1" is not a transistor'],
  ['.subckt top a A\n.ends', '1: the port "A" is repeated'],
  ['* cut short\n.subckt top a', '2: the subcircuit "top" does not end'],
  ['.ends', '1: no subcircuit is open'],
  ['+ W=1u', '1: there is no line to continue'],
  ['* nothing', '1: the file ends with no subcircuit'],
])('%j is refused', (text, cause) => {
  expect(() => flat(read(text))).toThrow(`a.sp:${cause}`);
});

test('a model that is commented out does not change a type', () => {
  const models = '.model odd nmos\n*.model odd pmos\n* .model odd pmos';
  const { devices } = flat(read(`${inside('M1 a b a a odd W=1u L=1u')}\n${models}`));
  expect(devices).toMatchObject([{ type: 'n' }]);
});

test('an invisible mark does not make another net', () => {
  expect(flat(read(inside('M1 a b\u200b a a nfet W=1u L=1u'))).nets).toEqual(['a', 'b']);
});

test('a resistor matters only in a subcircuit that is used', () => {
  expect(flat(read(`.subckt tie a\nR1 a 0 1\n.ends\n${inside('')}`)).ports.size).toBe(2);
});

test('what is left out and could change the circuit gets a warning', () => {
  const warnings = [];
  read(`.option scale=0.05u\n${inside('')}\nX1 a b top\nX2 a b top`, (text) => warnings.push(text));
  expect(warnings).toEqual([
    'a.sp:1: the scale is not applied to W and L.',
    'a.sp:5: elements outside any subcircuit are left out.',
  ]);
});

test('calls may nest deeply, and an explosion is refused before it is made', () => {
  const nest = (depth, calls) =>
    Array.from({ length: depth }, (_, at) => {
      const body = at === 0 ? 'M1 a a a a nfet W=1u L=1u\n' : `X1 a s${at - 1}\n`.repeat(calls);
      return `.subckt s${at} a\n${body}.ends`;
    }).join('\n');
  expect(flat(read(nest(20_000, 1))).devices).toHaveLength(1);
  expect(() => flat(read(nest(60, 2)))).toThrow('over the limit of 4,000,000');
});

test('a netlist that is written and read again is the same circuit', () => {
  const netlist = read(TEXT);
  const again = read([...spiceLines(netlist)].join(''));
  expect(compare([flat(again), flat(netlist)], new Tolerance(0))).toEqual([]);
});

test('any text becomes a name that is read back as it was written', () => {
  const awkward = fc.constantFrom(...'$*+-/;=,.0 \n(){}"\'aé'.split(''), 'params:');
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: awkward, maxLength: 4 }));
  const property = fc.property(text, (label) => {
    const net = safeName(label);
    const terminals = { drain: net, gate: net, source: net, body: net, width: 1, length: 1 };
    const transistors = [{ name: 'M1', type: 'n', model: 'nfet', ...terminals }];
    const subcircuits = [{ name: net, ports: [net], transistors }];
    expect(read([...spiceLines({ name: label, subcircuits })].join(''))).toMatchObject({
      subcircuits,
    });
  });
  fc.assert(property, { ...SEEDED, numRuns: 1500 });
});

test('a damaged file, or noise, is accepted or refused at a line', () => {
  const noise = fc.sample(fc.string({ unit: 'binary-ascii', maxLength: 80 }), SEEDED).map(inside);
  const verdicts = [...damagedCopies(TEXT, 3000), ...noise].map((text) =>
    verdictOn(text, (file) => flat(parseSpice(file))),
  );
  expect(new Set(verdicts)).toEqual(new Set(['accepted', 'refused at a line']));
});
