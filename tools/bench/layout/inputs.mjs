// Seeded inputs, as CIF text in nanometres or as images. Their density is the same at any size.

import { Random } from 'stripline/testing';

const cif = (commands) => `DS 1 1 10;\n9 TOP;\n${commands.join(';\n')};\nDF;\nC 1;\nE\n`;
const box = (x, y, width, height) => `B ${width} ${height} ${x + width / 2} ${y + height / 2}`;

/** An L, whose arms are 50 wide. */
function bent(x, y, width, height) {
  const xs = [x, x + width, x + width, x + 50, x + 50, x];
  const ys = [y, y, y + 50, y + 50, y + height, y + height];
  return `P ${xs.flatMap((each, corner) => [each, ys[corner]]).join(' ')}`;
}

/** Overlapping boxes and L shapes, on four layers. */
export function scatteredShapes(count) {
  const random = new Random(1);
  const place = () => 20 * random.integer(0, Math.round(100 * Math.sqrt(count)));
  const size = () => 20 * random.integer(5, 100) + 10;
  const commands = [];
  for (let shape = 0; shape < count; shape++) {
    if (shape % (count / 4) === 0) commands.push(`L L${1 + (4 * shape) / count}D0`);
    const [x, y, width, height] = [place(), place(), size(), size()];
    commands.push((shape % 5 === 0 ? bent : box)(x, y, width, height));
  }
  return cif(commands);
}

/** Rows of 100 nm gates. Some have a pad, and some end near a bar, which makes conflicts. */
export function gateRows(polygons) {
  const random = new Random(2);
  const rowLength = 1500 * Math.sqrt(polygons);
  const commands = ['L L1D0'];
  for (let [count, x, y] = [0, 0, 0]; count < polygons;) {
    const gates = Math.min(random.integer(2, 6), polygons - count);
    const hasBar = gates > 2 && random.integer(0, 2) === 0;
    const uprights = gates - Number(hasBar);
    for (let gate = 0; gate < uprights; gate++) {
      commands.push(box(x + 560 * gate, y, 100, 2000));
      if (random.integer(0, 3) > 0) {
        commands.push(box(x + 560 * gate - 50, y + 100 * random.integer(7, 11), 200, 200));
      }
    }
    if (hasBar) commands.push(box(x, y + 2000 + 10 * random.integer(25, 38), 560 * uprights, 100));
    count += gates;
    x += 560 * uprights + random.pick([100, 400]);
    if (x > rowLength) [x, y] = [0, y + 3400];
  }
  return cif(commands);
}

/** A mask of bent wires with ragged borders. */
export function raggedWires(wires) {
  const random = new Random(3);
  const [width, pitch] = [400, 40];
  const data = new Uint8Array(width * pitch * wires);
  for (let wire = 0; wire < wires; wire++) {
    const bend = random.integer(50, 300);
    for (let x = 10; x < width - 10; x++) {
      const top = wire * pitch + 4 + Math.min(Math.max(x - bend, 0), 18);
      const end = top + 12 + random.integer(0, 1);
      for (let y = top + random.integer(0, 1); y < end; y++) data[y * width + x] = 255;
    }
  }
  return { width, height: pitch * wires, channels: 1, type: 'u8', data };
}
