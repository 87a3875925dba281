import { expect, test } from 'vitest';
import { createProgram } from '../program/index.ts';
import { suggestions } from './completion.ts';

test.each([
  ['bo', ['board']],
  ['jobs r', ['retry', 'remove']],
  ['run gau', ['gaussian']],
  ['run gaussian in.png --si', ['--size', '--sigma']],
  ['run harris in.png --pre', ['--preview']],
  ['run track clip --method ', ['dsst', 'deep']],
  ['batch box scans --backend f', ['fastest']],
  ['hdl build --board ulx3s-2', ['ulx3s-25f']],
  ['jobs show last --state c', ['cancelled']],
  ['plugin new acme --template e', ['engine']],
  ['run box --tier n', ['native']],
  ['hdl build --engines pap', ['paprica']],
  ['run gaussian waf', []],
])('"%s" may become %j', async (line, expected) => {
  expect(await suggestions(createProgram(), line.split(' '))).toEqual(expected);
});
