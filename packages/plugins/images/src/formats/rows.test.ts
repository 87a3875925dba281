import { rowsKind } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { bench, folder, save } from '../images.fixture.ts';

async function readRows(content) {
  const rows = [];
  for await (const some of await bench
    .job({ folder })
    .storage.read(save('rows.txt', content), rowsKind)) {
    rows.push(...some);
  }
  return rows;
}

test.each([
  '1,2.5,-3\n4,5,6e1\n',
  '1\t2.5\t-3\r\n4\t5\t60',
  ' 1  2.5 -3 \r4 5 60\r\r',
  '1, 2.5, -3,\n\n4;5;60\n',
  '"1","2.5","-3"\n,,\n"4","5","60"\n',
  Buffer.from('sep=;\nx;y;z\n1;2.5;\u22123\n# A remark\n4;5;60\n\x1a'),
  Buffer.from('\ufeff1,2.5,-3\n4,5,60\n'),
  Buffer.from('\ufeff1,2.5,-3\r\n4,5,60\r\n', 'utf16le'),
])('%j has the same two rows', async (content) => {
  expect(await readRows(content)).toEqual([
    [1, 2.5, -3],
    [4, 5, 60],
  ]);
});

test.each(['1,2\n\n3,x', '1,2\n\n3,,4', '1,2\n\n#N/A,4', '1,2\n\nx,y'])(
  '%j is refused by its line',
  async (content) => {
    await expect(readRows(content)).rejects.toThrow('Line 3 of rows.txt');
  },
);
