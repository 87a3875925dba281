import { expect, test } from 'vitest';
import { damagedCopies, verdictOn } from '../netlist.fixture.ts';
import { SHIPPED_TECHNOLOGIES, withShippedText } from './shipped.ts';
import { parseTechnology } from './technology.ts';

const TEXT = `grid 1
layer active CAA
layer poly CPG
derive gate active and poly
derive diff active not poly
connect diff substrate
label poly CPG L46D0
mos n nfet gate diff poly @VSS
cap poly 0.04 1e-2`;

test('the four statements are read', () => {
  const { connections, labels, devices, capacitances } = parseTechnology({ name: 'a', text: TEXT });
  expect(connections).toMatchObject([[{ name: 'diff' }, 'substrate']]);
  expect([...labels.keys()]).toEqual(['CPG', '46/0']);
  expect(devices).toMatchObject([{ type: 'n', wire: { name: 'poly' }, body: { label: 'VSS' } }]);
  expect(capacitances).toMatchObject([{ byArea: 0.04, byPerimeter: 0.01 }]);
});

test.each(SHIPPED_TECHNOLOGIES)('%s is shipped, with both types of transistor', (name) => {
  const { devices } = parseTechnology(withShippedText({ name, text: '' }));
  expect(devices.map(({ type }) => type)).toEqual(['n', 'p']);
});

test.each([
  ['connect poly', 'wrong number of words'],
  ['connect poly metal', 'no layer "metal"'],
  ['label poly CPG,46/0', 'not a source'],
  ['mos q nfet active diff poly substrate', 'not a type'],
  ['mos n nfet active diff poly', 'wrong number of words'],
  ['mos n a=b active diff poly substrate', 'cannot name a SPICE model'],
  ['mos p pfet gate diff poly substrate', 'already the gate'],
  ['cap diff 0,03 0', 'not a capacitance'],
  ['cap diff -1 0', 'not a capacitance'],
  ['cap poly 1 1', 'already has a capacitance'],
  ['cap substrate 1 1', 'no shapes'],
])('%j is refused', (line, cause) => {
  const attempt = () => parseTechnology({ name: 'a.tech', text: `${TEXT}\n${line}` });
  expect(attempt).toThrow(new RegExp(`^a.tech:10: .*${cause}`));
});

test('a file of rules alone is refused', () => {
  const text = 'grid 1\nlayer a A\nwidth w a 2';
  expect(() => parseTechnology({ name: 'a', text })).toThrow('a:3: the file ends with nothing');
});

test('a damaged file is accepted, or refused at a line', () => {
  const verdicts = damagedCopies(TEXT, 2000).map((text) => verdictOn(text, parseTechnology));
  expect(new Set(verdicts)).toEqual(new Set(['accepted', 'refused at a line']));
});
