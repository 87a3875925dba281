// The definition of a block, a byte to a cell.

import { remember, type Size } from '@stripline/core/sdk';
import type { Graphic, Template } from './graphics.ts';
import { ACCUMULATOR, type Instruction, type Logic } from './instruction.ts';
import type { BlockInput, BlockOutput, Flags } from './kernel.ts';
import { type Area, createPlane, type Plane, strideOf } from './plane.ts';

type Cells = Uint8Array;

/** `add` gives its carry in the second bit. */
const LOGIC: Readonly<Record<Logic, (g: number, b: number, carry: number) => number>> = {
  none: (g) => g,
  not: (g) => g ^ 1,
  and: (g, b) => g & b,
  andNot: (g, b) => g & (b ^ 1),
  or: (g, b) => g | b,
  orNot: (g, b) => g | (b ^ 1),
  xor: (g, b) => g ^ b,
  add: (g, b, carry) => g + b + carry,
};

function eachCell(
  { x: left, y: top, width, height }: Area,
  visit: (x: number, y: number) => void,
): void {
  for (let y = top; y < top + height; y++) {
    for (let x = left; x < left + width; x++) visit(x, y);
  }
}

function cellsOf(plane: Plane | undefined, { width, height }: Size): Cells {
  const [cells, stride] = [new Uint8Array(width * height), strideOf(width)];
  if (!plane) return cells;
  eachCell({ x: 0, y: 0, width, height }, (x, y) => {
    cells[y * width + x] = (plane[y * stride + (x >> 5)] >>> (x & 31)) & 1;
  });
  return cells;
}

function planeOf(cells: Cells, { size, valid }: BlockInput): Plane {
  const [plane, stride] = [createPlane(size), strideOf(size.width)];
  eachCell(valid, (x, y) => {
    plane[y * stride + (x >> 5)] |= cells[y * size.width + x] << (x & 31);
  });
  return plane;
}

/** 1 where every tap holds. */
function matchTaps({ taps }: Template, cells: Cells, { width, height }: Size): Cells {
  const hits = new Uint8Array(cells.length).fill(1);
  for (const { dx, dy, isSet } of taps) {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const isInside = x + dx >= 0 && x + dx < width && y + dy >= 0 && y + dy < height;
        const cell = isInside ? cells[(y + dy) * width + x + dx] : 0;
        hits[y * width + x] &= isSet ? cell : cell ^ 1;
      }
    }
  }
  return hits;
}

function applyGraphic(graphic: Graphic, cells: Cells, size: Size): Cells {
  const union = new Uint8Array(cells.length);
  for (const template of graphic.templates) {
    const hits = matchTaps(template, cells, size);
    const flip = Number(template.isComplemented);
    for (let index = 0; index < union.length; index++) union[index] |= hits[index] ^ flip;
  }
  return graphic.isComplemented ? union.map((cell) => cell ^ 1) : union;
}

function flagsOf(value: Cells, before: Cells, { size, valid }: BlockInput): Flags {
  const flags = { SET: true, RESET: true, NOCHANGE: true };
  eachCell(valid, (x, y) => {
    const index = y * size.width + x;
    flags.SET &&= value[index] === 1;
    flags.RESET &&= value[index] === 0;
    flags.NOCHANGE &&= value[index] === before[index];
  });
  return flags;
}

/** Gives the instruction's value. The target and the accumulator change in place. */
function execute(instruction: Instruction, read: (layer: number) => Cells, size: Size): Cells {
  const { graphic, logic, accumulates } = instruction;
  const values = applyGraphic(graphic, read(instruction.first), size);
  const second = read(instruction.second);
  const target = read(instruction.target);
  const accumulator = read(ACCUMULATOR);
  const combine = LOGIC[logic];
  for (let index = 0; index < values.length; index++) {
    const sum = combine(values[index], second[index], accumulator[index]);
    if (logic === 'add') accumulator[index] = sum >> 1;
    target[index] = values[index] = sum & 1;
    if (accumulates) accumulator[index] |= sum & 1;
  }
  return values;
}

export function runPlainly(input: BlockInput): BlockOutput {
  const { block, size } = input;
  const layers = new Map<number, Cells>();
  const read = (layer: number): Cells =>
    remember(layers, layer, () => cellsOf(input.layers[layer], size));
  let [value, before]: Cells[] = [];
  for (const instruction of block.instructions) {
    before = read(instruction.target).slice();
    value = execute(instruction, read, size);
  }
  return {
    planes: block.stores.map((layer) => planeOf(read(layer), input)),
    flags: flagsOf(value, before, input),
  };
}
