// A core at its own ports, fed as a camera would feed it.

import { compileDesign, Simulation } from '@stripline/hdl';
import { readDesign } from '@stripline/hdl/generator';
import { times } from 'stripline/sdk';
import { expect, test } from 'vitest';
import { pipeline } from '../pipeline.fixture.ts';
import { coreMaker } from './cores.fixture.ts';

const [WIDTH, ROWS] = [5, 4];

const core = await coreMaker()(
  pipeline(({ image }) => image.windowMax(3, 3).saturate('u8')),
  { width: WIDTH },
);
const design = await compileDesign(await readDesign(core.folder, core));

const frameOf = (level, rows = ROWS) =>
  times(WIDTH * rows, (at) => ({
    s_data: level,
    s_first: Number(at === 0),
    s_last: Number(at % WIDTH === WIDTH - 1),
  }));

/** Offers the words with no pause between frames. */
function stream(words) {
  const simulation = new Simulation(design);
  const set = (values) => Object.entries(values).forEach((entry) => simulation.poke(...entry));
  set({ rst: 1 });
  simulation.tick();
  set({ rst: 0, rows: ROWS, m_ready: 1 });
  const pixels = [];
  for (let [clock, sent] = [0, 0]; clock < 400; clock++) {
    set({ s_valid: Number(sent < words.length), ...words[sent] });
    simulation.tick();
    if (simulation.peek('s_ready')) sent++;
    if (simulation.peek('m_valid')) pixels.push(Number(simulation.peek('m_data')));
  }
  return { pixels, isMisframed: simulation.peek('misframed') === 1n };
}

const levelsOf = (words) => words.map((word) => word.s_data);

test('it joins a stream in mid-frame, and keeps frames that touch apart', () => {
  const whole = [10, 200, 30].flatMap((level) => frameOf(level));
  expect(stream([...frameOf(99).slice(7), ...whole])).toEqual({
    pixels: levelsOf(whole),
    isMisframed: false,
  });
});

test.for([
  { part: 'row', short: frameOf(10).slice(0, -1) },
  { part: 'frame', short: frameOf(10, ROWS - 1) },
])('it flags a $part that ends early, and is right again two frames on', ({ short }) => {
  const { pixels, isMisframed } = stream([...short, ...frameOf(200), ...frameOf(30)]);
  expect([isMisframed, pixels.slice(WIDTH * ROWS)]).toEqual([true, levelsOf(frameOf(30))]);
});
