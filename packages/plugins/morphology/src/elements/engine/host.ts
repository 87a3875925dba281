// Runs the scans of one stage, each over the result of the one before.

import { narrowestType, type NodeOf } from '@stripline/core/passes';
import {
  controlWord,
  createImage,
  type EnginePort,
  type Image,
  packFields,
  type Strip,
} from '@stripline/core/sdk';
import { MODE_FIELDS, MORPHOLOGY_TABLE, type Shape } from './registers.ts';
import { type Patch, type Scan, stripFor, tilesOf } from './strips.ts';
import { areaOf, heightOf } from './view.ts';

const { registers } = MORPHOLOGY_TABLE;

export async function scanOnBoard(
  node: NodeOf<'window'>,
  { scans, bytes }: { scans: readonly Scan[]; bytes: 1 | 2 },
  operand: Image,
  port: EnginePort<keyof Shape>,
): Promise<Image> {
  const padding = node.outside;
  let source: Patch = { region: scans[0].from, data: operand.data };
  for (const scan of scans) {
    const { isChained, words } = scan.pass;
    const mode = packFields(MODE_FIELDS, {
      erodes: Number(node.reducer === 'min'),
      wide: bytes - 1,
      chained: Number(isChained),
    });
    const result = { region: scan.to, data: new Uint16Array(areaOf(scan.to)) };
    const transfer = { scan, source, result, padding, bytes };
    const rows = Math.min(port.stripRows ?? Infinity, Math.ceil(heightOf(scan.to) / port.boards));
    const strips = function* (): Generator<Strip> {
      for (const tile of tilesOf(scan, rows)) yield stripFor(transfer, tile);
    };
    await port.stream(
      [controlWord(registers.mode, mode), controlWord(registers.padding, padding), ...words],
      strips(),
    );
    source = result;
  }
  const image = createImage({ ...node.size, channels: 1, type: narrowestType(node.range) });
  image.data.set(source.data);
  return image;
}
