import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { folder, readClip, save, writeClip } from '../../../images.fixture.ts';

const random = new Random(4);
const clipOf = (count, type) => times(count, () => random.image({ width: 4, height: 3, type }));
const entriesOf = (name) => readdirSync(join(folder, name));

test('a later clip replaces all of an earlier one', async () => {
  await writeClip('again', clipOf(9, 'u8'));
  const frames = clipOf(2, 's16');
  await writeClip('again', frames);
  expect(entriesOf('again')).toEqual(['000001.npy', '000002.npy']);
  expect((await readClip('again')).frames).toEqual(frames);
});

test("a folder of the user's own files is left alone", async () => {
  save('photos/holiday.png', 'precious');
  await expect(writeClip('photos', clipOf(1, 'u8'))).rejects.toThrow('such as holiday.png');
  expect(entriesOf('photos')).toEqual(['holiday.png']);
});

test('a clip that fails half way leaves the earlier one, and no draft', async () => {
  await writeClip('kept', clipOf(2, 'u8'));
  function* failing() {
    yield* clipOf(7, 'u8');
    throw new Error('half way');
  }
  await expect(writeClip('kept', failing())).rejects.toThrow('half way');
  expect(entriesOf('kept')).toHaveLength(2);
  expect(entriesOf('.').filter((name) => name.startsWith('.'))).toEqual([]);
});
