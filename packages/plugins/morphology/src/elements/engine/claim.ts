import {
  contains,
  factorise,
  narrowestType,
  type NodeOf,
  type Offset,
  rangeOfType,
  spanning,
  union,
} from '@stripline/core/passes';
import type { Claim, Effort, Size } from '@stripline/core/sdk';
import { scanOnBoard } from './host.ts';
import { type Pass, planPasses } from './passes.ts';
import type { Shape } from './registers.ts';
import { type Scan, tilesOf } from './strips.ts';
import { areaOf, clip, effectsOf, type Rectangle, sourcesOf } from './view.ts';

/** Up to a 5x5 window, the pipeline engine does as well, and keeps the graph in one piece. */
const MOST_MINOR_TAPS = 25;
const CONTROL_BYTES_PER_STRIP = 40;

function rectangleAt({ dx, dy }: Offset, { width, height }: Size): Rectangle {
  return { left: dx, right: dx + width, top: dy, bottom: dy + height };
}

/**
 * Results outside the image matter to later passes. So each pass makes all that those need, as far as
 * it can differ from the padding.
 */
function scansOf(passes: readonly Pass[], size: Size, shift: Offset): Scan[] {
  const needed = [rectangleAt(shift, size)];
  for (const { reachInImage } of passes.slice(1).toReversed()) {
    needed.unshift(sourcesOf(needed[0], reachInImage));
  }
  let from = rectangleAt({ dx: 0, dy: 0 }, size);
  return passes.map((pass, index) => {
    const isLast = index === passes.length - 1;
    const scan = {
      pass,
      from,
      to: isLast ? needed[index] : clip(needed[index], effectsOf(from, pass.reachInImage)),
    };
    from = scan.to;
    return scan;
  });
}

function effortOf(scans: readonly Scan[], bytes: number): Effort {
  let [clocks, linkBytes] = [0, 0];
  for (const { raster, input, output } of scans.flatMap((scan) => [...tilesOf(scan)])) {
    const streamed = Math.max(areaOf(input), areaOf(output));
    clocks += areaOf(raster) + (bytes - 1) * streamed;
    linkBytes += bytes * streamed + CONTROL_BYTES_PER_STRIP;
  }
  return { clocks, linkBytes };
}

/** The engine takes a minimum or maximum of unsigned samples over any 8-convex element. */
export function claim(node: NodeOf<'window'>, shape: Shape): Claim<keyof Shape> | undefined {
  const { reducer, border, taps, outside, operands } = node;
  const range = union(operands[0].range, spanning(outside));
  const isFlat =
    (reducer === 'min' || reducer === 'max') && (border === 'skip' || border === 'zero');
  if (!isFlat || taps.length < 2 || !contains(rangeOfType('u16'), range)) return undefined;
  const element = factorise(taps);
  if (!element) return undefined;

  const passes = planPasses(element.factors, shape);
  const scans = scansOf(passes, node.size, element.shift);
  const bytes = narrowestType(range) === 'u8' ? 1 : 2;
  return {
    ...effortOf(scans, bytes),
    how: passes.map(({ how }) => how).join(', then '),
    isMinor: taps.length <= MOST_MINOR_TAPS,
    run: (operand, port) => scanOnBoard(node, { scans, bytes }, operand, port),
  };
}
