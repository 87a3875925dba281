// Sizes the overlay's pipeline engine, for a 3x3 filter of 8-bit pixels.

import { build, type Graph, rangeOfType } from '@stripline/core/passes';
import { times } from '@stripline/core/sdk';
import { type BoardProfile, linkBytesPerSecond } from '../../flow/profile.ts';
import { shapeOn } from '../../overlay/engine-shape.ts';
import { pipelineEngine } from '../../pipeline/engine.ts';
import { estimate } from '../../pipeline/host.ts';
import type { Shape } from '../../pipeline/limits.ts';
import { blockBitsOf, capacityOf, type Resources, shellOf, totalOf } from '../area/resources.ts';
import { bandwidthBound, leastOf, memoryBound, type WindowProblem } from './bounds.ts';
import { chipBounds, linkPorts, type Plan, usageOn } from './report.ts';

/** The control that an ECP5's compute units share. With one unit to a chip, an iCE40's is counted in that. */
const SHARED_CONTROL = { ecp5: { logic: 1290, blockRams: 5 }, ice40: {} };

/** One compute unit, from the routed overlays less their shells. */
function unitOf({ chip }: BoardProfile, { arrayStages }: Shape): Resources {
  if (chip.family === 'ecp5') {
    return arrayStages > 0
      ? { logic: 3820, multipliers: 23, blockRams: 18 }
      : { logic: 1700, multipliers: 3, blockRams: 12 };
  }
  return chip.multipliers > 0
    ? { logic: 1460, multipliers: 3, blockRams: 8 }
    : { logic: 2780, multipliers: 0, blockRams: 16 };
}

function blur(width: number, height: number): Graph {
  const image = build.input(0, 0, { width, height }, rangeOfType('u8'));
  const taps = times(9, (at) => ({ dx: (at % 3) - 1, dy: Math.floor(at / 3) - 1, weight: 1 }));
  const sum = build.window(image, { reducer: 'sum', taps, border: 'reflect101', outside: 0 });
  return {
    inputs: [{ width, height, channels: 1, type: 'u8' }],
    outputs: [{ planes: [build.pointwise('shiftRight', sum, 4)], type: 'u8' }],
    reductions: [],
  };
}

/** The resources and the rates are those of the overlay that `hdl build` makes. */
export function planOverlay(
  profile: BoardProfile,
  width: number,
  height: number,
): Plan & { computeUnits: number } {
  const { chip, clockMhz } = profile;
  const shape = shapeOn(pipelineEngine, chip) as Shape;
  const shell = totalOf([shellOf(profile), SHARED_CONTROL[chip.family]]);
  const unit = unitOf(profile, shape);
  const linkRate = linkBytesPerSecond(profile);
  const { clocks, linkBytes } = estimate(blur(width, height), {
    shape,
    clocksPerByte: (clockMhz * 1e6) / linkRate,
  });
  const ii = (clocks * shape.lanes) / (width * height);
  const problem: WindowProblem = {
    window: { rows: 3, columns: 3 },
    width,
    height,
    inputBits: 8,
    outputBits: 8,
    // A unit takes `ii` clocks for a window, so the link brings it so many clocks' worth.
    ports: linkPorts(profile).map((bits) => bits * ii),
    bufferBits:
      (capacityOf(chip).blockRams - shell.blockRams) * blockBitsOf(chip) + chip.bulkRamBits,
  };
  const bounds = {
    bandwidth: bandwidthBound(problem, 1),
    memory: memoryBound(problem),
    ...chipBounds(profile, shell, unit),
  };
  const corePixelsPerSecond = Math.round((clockMhz * 1e6 * shape.lanes) / ii);
  return {
    board: profile.name,
    ...leastOf(bounds),
    bounds,
    computeUnits: shape.lanes,
    resources: usageOn(profile, totalOf([shell, ...times(shape.lanes, () => unit)])),
    pixelsPerSecond: Math.min(
      corePixelsPerSecond,
      Math.round((linkRate * width * height) / linkBytes),
    ),
    corePixelsPerSecond,
    ii: Number(ii.toFixed(2)),
    storage: [],
    hostStages: [],
  };
}
