// One picture of a registration, through the middle slice of a volume.

import { createImage, type Image, type Size, times } from '@stripline/core/sdk';
import { Canvas, type Colour, COLOURS } from '@stripline/plugin-images';
import type { Problem } from '../fluid/course.ts';
import { levelMapOf, WHITE } from '../fluid/levels.ts';
import type { Volume } from '../kinds/volume.ts';
import { placeOf } from '../volume/grid.ts';
import { samplerOf } from '../volume/sampling.ts';

const PANEL_SIDE = 300;
/** The least that holds a caption. */
const LEAST_PANEL = { width: 150, height: 30 };
const CURVE_HEIGHT = 150;
const MARGIN = 20;
const GAP = 4;
const GRID_CELLS = 24;
const AXIS_COLOUR: Colour = [96, 96, 96];

/** A value at each pixel of a panel. */
type Picture = (x: number, y: number) => number;

interface View extends Size {
  /** The voxel at a pixel. */
  pointAt(x: number, y: number): [number, number, number];
}

function viewOf(volume: Volume): View {
  const [columns, rows, slices = 1] = volume.size;
  const { spacing, directions } = placeOf(volume);
  const extents = [columns * spacing[0], rows * spacing[1]];
  const [width, height] = extents.map((extent) =>
    Math.round((PANEL_SIDE * extent) / Math.max(...extents)),
  );
  const size = {
    width: Math.max(width, LEAST_PANEL.width),
    height: Math.max(height, LEAST_PANEL.height),
  };
  // Scans are shown with the front, or the top, upwards.
  const isFlipped = volume.geometry !== undefined && directions[1][1] + directions[1][2] > 0;
  return {
    ...size,
    pointAt(x, y) {
      const row = ((y + 0.5) * rows) / size.height - 0.5;
      return [
        ((x + 0.5) * columns) / size.width - 0.5,
        isFlipped ? rows - 1 - row : row,
        slices >> 1,
      ];
    },
  };
}

function blank(size: Size): Image {
  return createImage({ ...size, channels: 3, type: 'u8' });
}

function panel(
  { width, height }: View,
  caption: string,
  colourAt: (x: number, y: number) => Colour,
): Image {
  const image = blank({ width, height });
  for (let at = 0; at < width * height; at++) {
    image.data.set(colourAt(at % width, Math.floor(at / width)), 3 * at);
  }
  return new Canvas(image).caption(caption).image;
}

const grey = (level: number): Colour => [level, level, level];

/** Orange where a picture is brighter than the fixed one, and blue where it is darker. */
function signed(difference: number): Colour {
  const strength = Math.min(WHITE, 2 * Math.abs(difference));
  return difference > 0 ? [strength, strength / 2, 0] : [0, strength / 2, strength];
}

/** Whether a line of the moving image's grid lands on each pixel. */
function gridOf(view: View, field: Volume): (x: number, y: number) => boolean {
  const moves = times(2, (axis) => samplerOf(field, 'linear', axis));
  const pixelsPerCell = PANEL_SIDE / GRID_CELLS;
  const pitches = [view.width, view.height].map(
    (side, axis) => (pixelsPerCell * field.size[axis]) / side,
  );
  const cellAt = (x: number, y: number): string => {
    const point = view.pointAt(x, y);
    return moves
      .map((move, axis) => Math.floor((point[axis] - move(...point)) / pitches[axis]))
      .join();
  };
  return (x, y) => cellAt(x, y) !== cellAt(x + 1, y) || cellAt(x, y) !== cellAt(x, y + 1);
}

function curveOf(errors: readonly number[], width: number): Image {
  const [right, bottom] = [width - MARGIN, CURVE_HEIGHT - MARGIN];
  const [last, greatest] = [errors.length - 1, errors.reduce((a, b) => Math.max(a, b)) || 1];
  const points = errors.map((error, done) => ({
    x: MARGIN + (done / last) * (right - MARGIN),
    y: bottom - (error / greatest) * (bottom - MARGIN),
  }));
  const corner = { x: MARGIN, y: bottom };
  const canvas = new Canvas(blank({ width, height: CURVE_HEIGHT }))
    .line(corner, { x: right, y: bottom }, AXIS_COLOUR)
    .line(corner, { x: MARGIN, y: MARGIN }, AXIS_COLOUR)
    .label('0', { x: MARGIN, y: bottom + GAP })
    .label(`${last} iterations`, { x: width, y: bottom + GAP })
    .caption(`mean squared error: ${errors[0].toFixed(1)} to ${errors[last].toFixed(1)}`);
  points.slice(1).forEach((point, index) => canvas.line(points[index], point, COLOURS.yellow, 2));
  return canvas.image;
}

function paste(sheet: Image, { width, height, data }: Image, left: number, top: number): void {
  for (let y = 0; y < height; y++) {
    sheet.data.set(
      data.subarray(3 * y * width, 3 * (y + 1) * width),
      3 * ((top + y) * sheet.width + left),
    );
  }
}

export function drawPreview(
  { fixed, moving, range }: Problem,
  { warped, field, errors }: { warped: Volume; field: Volume; errors: readonly number[] },
): Image {
  const view = viewOf(fixed);
  const [target, before, after] = [fixed, moving, warped].map((volume): Picture => {
    const [sampleAt, [factor, offset]] = [samplerOf(volume, 'linear'), levelMapOf(volume, range)];
    return (x, y) => Math.round(factor * sampleAt(...view.pointAt(x, y)) + offset);
  });
  const isOnGrid = gridOf(view, field);
  const panels = [
    panel(view, 'fixed', (x, y) => grey(target(x, y))),
    panel(view, 'before', (x, y) => grey(before(x, y))),
    panel(view, 'after', (x, y) => grey(after(x, y))),
    panel(view, 'warped grid', (x, y) => (isOnGrid(x, y) ? COLOURS.green : grey(after(x, y) / 2))),
    panel(view, 'difference before', (x, y) => signed(before(x, y) - target(x, y))),
    panel(view, 'difference after', (x, y) => signed(after(x, y) - target(x, y))),
  ];
  const [across, down] = [view.width + GAP, view.height + GAP];
  const sheet = blank({ width: 3 * across - GAP, height: 2 * down + CURVE_HEIGHT });
  sheet.data.fill(AXIS_COLOUR[0]);
  panels.forEach((each, index) =>
    paste(sheet, each, (index % 3) * across, Math.floor(index / 3) * down),
  );
  paste(sheet, curveOf(errors, sheet.width), 0, 2 * down);
  return sheet;
}
