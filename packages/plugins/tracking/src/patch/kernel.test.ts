import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { painted, tiers, withContext } from '../tracking.fixture.ts';
import { patch } from './kernel.ts';
import { windowAbout } from './sampling.ts';

test('a ramp is interpolated about the centre, and its ends are replicated', () => {
  const [frame, size] = [painted({ width: 3, height: 1 }, (x) => 101 * x), { width: 7, height: 1 }];
  const windows = [windowAbout({ x: 1, y: 0 }, { width: 3.5, height: 1 }, size)];
  expect([...patch.reference({ frame, size, windows }).data]).toEqual([
    0, 0, 51, 101, 152, 202, 202,
  ]);
});

test.each([...tiers.map((tier) => [tier, 'sim']), ['board', 'sim'], ['board', 'sim:ulx3s-25f']])(
  'windows of any scale, in and out of the frame, are the reference on %s (%s)',
  async (place, board) => {
    const random = new Random(6);
    const [frame, size] = [random.image({ width: 700, height: 40 }), { width: 9, height: 6 }];
    // The widest are more than an engine's lines hold.
    const windows = times(12, (index) => {
      const centre = {
        x: random.integer(-2000, 72_000) / 100,
        y: random.integer(-500, 4500) / 100,
      };
      return windowAbout(centre, { width: 1.9 ** index, height: 1.5 ** index }, size);
    });
    const input = { frame, size, windows };
    expect(await withContext((context) => context.kernel(patch, input), place, { board })).toEqual(
      patch.reference(input),
    );
  },
);
