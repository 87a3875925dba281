import { describeShape, type Image, inputError, type Outcome } from '@stripline/core/sdk';
import { Polygons } from '../geometry/polygons.ts';
import { type Mask, trace, withoutSpecks } from '../geometry/trace.ts';
import { figuresOf } from '../measurement/run.ts';
import { canonicalLayer } from '../model/layers.ts';
import { flatLayout } from '../model/layout.ts';
import { FINEST_UNIT, unitDividing, Units } from '../model/units.ts';
import type { Tracing } from '../operations/parameters.ts';

function maskOf(image: Image, { threshold, invert }: Tracing): Mask {
  if (image.channels !== 1) {
    const message = `Only a grey image can be traced, and this one is ${describeShape(image)}.`;
    throw inputError(
      'wrong-channels',
      message,
      'Make it a mask first, with "stripline run threshold".',
    );
  }
  const data = new Uint8Array(image.data.length);
  for (let at = 0; at < data.length; at++) {
    const isBright = image.data[at] >= threshold;
    data[at] = Number(isBright !== invert);
  }
  return { width: image.width, height: image.height, data };
}

function unitsFor({ pixel, origin }: Tracing): Units {
  const dbu = unitDividing([pixel, ...origin]);
  if (dbu !== undefined) return new Units(dbu);
  const message = `--pixel and --origin must be whole multiples of ${FINEST_UNIT} µm.`;
  throw inputError('bad-parameter', message, 'Round them to five decimal places.');
}

export function traceImage(image: Image, params: Tracing): Outcome {
  const units = unitsFor(params);
  const traced = trace(maskOf(image, params));
  const { points, ringStarts, firstRings } =
    params.minArea > 1 ? withoutSpecks(traced, params.minArea) : traced;
  const pixel = units.fromMicrometres(params.pixel);
  const origin = params.origin.map((length) => units.fromMicrometres(length));
  const placed = points.map((steps, at) => steps * pixel + origin[at % 2]);
  const merged = new Polygons(placed, ringStarts, firstRings, true);
  const polygons = new Map([[canonicalLayer(params.layer), merged]]);
  const output = flatLayout(units.dbu, 'TOP', { polygons });
  return { output, drawing: output, result: figuresOf(merged, units) };
}
