import {
  ClipMeter,
  type Frames,
  type Image,
  inputError,
  type OperationContext,
  type Size,
  type Steps,
} from '@stripline/core/sdk';
import { Canvas, COLOURS, moved } from '@stripline/plugin-images';
import type { VehicleParameters } from '../operations/vehicles.ts';
import { type Findings, findInMasks } from './detections.ts';
import type { Line } from './line.ts';
import { findByNetwork } from './network.ts';
import { type Crossing, Tracks } from './tracks.ts';

function lineFor({ line }: VehicleParameters, { width, height }: Size): Line {
  const middle = Math.floor(height / 2) + 1;
  const [x1, y1, x2, y2] = line ?? [1, middle, width, middle];
  const misses = (a: number, b: number, side: number): boolean =>
    Math.max(a, b) < 1 || Math.min(a, b) > side + 1;
  if (misses(x1, x2, width) || misses(y1, y2, height)) {
    const message = `--line ${x1},${y1},${x2},${y2} lies outside the frame, which is ${width}x${height}.`;
    throw inputError('bad-parameter', message, 'Give its ends in pixels, from 1.');
  }
  return [
    { x: x1, y: y1 },
    { x: x2, y: y2 },
  ];
}

function countsOf(
  crossings: readonly Crossing[],
): Record<'count' | 'forward' | 'backward', number> {
  const forward = crossings.filter(({ direction }) => direction === 'forward').length;
  return { count: crossings.length, forward, backward: crossings.length - forward };
}

function draw({ frame, mask }: Findings, { live, crossings, frame: number, rules }: Tracks): Image {
  const [from, to] = rules.line.map((end) => moved(end, -1, -1));
  const canvas = new Canvas(frame);
  if (mask) canvas.tint(mask, COLOURS.red);
  canvas.line(from, to, COLOURS.yellow);
  for (const { id, last, crossing } of live) {
    if (!id || last.frame < number) continue;
    const [box, colour] = [moved(last.box, -1, -1), crossing ? COLOURS.green : COLOURS.blue];
    canvas.outline(box, colour).label(String(id), box, colour);
  }
  const { forward, backward } = countsOf(crossings);
  return canvas.caption(`Frame ${number}  forward ${forward}  back ${backward}`).image;
}

export async function* countVehicles(
  video: Frames,
  params: VehicleParameters,
  context: OperationContext,
): Steps {
  const meter = new ClipMeter();
  let tracks: Tracks | undefined;
  const { model, weights } = params;
  const findings =
    model && weights !== undefined
      ? findByNetwork(video, { ...params, model, weights }, context, meter)
      : findInMasks(video, params, context, meter);
  for await (const found of findings) {
    const own = (tracks ??= new Tracks({ ...params, line: lineFor(params, found.frame) }));
    const rows = await meter.time([], async () =>
      context.host('vehicles: tracks', () => own.advance(found.detections)),
    );
    yield { output: rows, preview: context.wants('preview') ? draw(found, own) : undefined };
  }
  yield { output: tracks?.finish() };
  const crossings = tracks?.crossings.toSorted((a, b) => a.frame - b.frame || a.id - b.id) ?? [];
  return { ...meter.figures, tracks: tracks?.confirmed, ...countsOf(crossings), crossings };
}
