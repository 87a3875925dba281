import {
  ClipMeter,
  type Figures,
  type Frames,
  type Image,
  inputError,
  type OperationContext,
  type Size,
  type Steps,
} from '@stripline/core/sdk';
import { greyOf } from '@stripline/plugin-filters';
import { Canvas, centreOf, COLOURS, moved } from '@stripline/plugin-images';
import { countMoves, gridOf, partitionsOf, type Search, tilesOf } from './blocks.ts';
import { blockSearch } from './kernel.ts';

/** Of the 41 partitions, a preview shows those of this size. */
const DRAWN_PARTITION = 8;
const SAD_COLUMN = 7;

function checkFits({ width, height }: Size, { block }: Search): void {
  if (width >= block.width && height >= block.height) return;
  const message = `The frames are ${width}x${height}, and hold no block of ${block.width}x${block.height}.`;
  throw inputError('bad-parameter', message, 'Give a smaller --block.');
}

/** frame, x, y, w, h, u, v, sad */
function rowsOf(number: number, frame: Size, search: Search, matches: Int32Array): number[][] {
  const partitions = partitionsOf(search);
  return gridOf(frame, search.block).flatMap((block, index) =>
    partitions.map(({ x, y, width, height }, partition) => {
      const at = 3 * (index * partitions.length + partition);
      const [left, top] = [block.x + x + 1, block.y + y + 1];
      return [number, left, top, width, height, matches[at], matches[at + 1], matches[at + 2]];
    }),
  );
}

/** A tail from where each block was, to a dot where it is. */
function draw(canvas: Canvas, { variable }: Search, rows: readonly number[][]): Canvas {
  for (const [, x, y, width, height, u, v] of rows) {
    const isDrawn = !variable || (width === DRAWN_PARTITION && height === DRAWN_PARTITION);
    if (!isDrawn || (u === 0 && v === 0)) continue;
    const centre = centreOf({ x: x - 1, y: y - 1, width, height });
    canvas.line(moved(centre, u, v), centre, COLOURS.yellow).line(centre, centre, COLOURS.red);
  }
  return canvas;
}

/** Matches each frame against the one before, and keeps the totals. */
class Matcher {
  readonly meter = new ClipMeter();
  readonly #search: Search;
  readonly #context: OperationContext;
  readonly #totals = { blocks: 0, sad: 0, skipped: 0 };
  #previous: Image | undefined;

  constructor(search: Search, context: OperationContext) {
    this.#search = search;
    this.#context = context;
  }

  get figures(): Figures {
    const { figures } = this.meter;
    const { blocks, sad, skipped } = this.#totals;
    const moves = (figures.frames - 1) * countMoves(figures, this.#search);
    const tileSads = moves * tilesOf(this.#search).length;
    return {
      ...figures,
      blocks,
      meanSad: blocks && sad / blocks,
      skippedFraction: tileSads && skipped / tileSads,
    };
  }

  async rowsFor(frame: Image): Promise<number[][]> {
    const previous = this.#previous;
    if (!previous) return this.#start(frame);
    const { matches, skipped } = await this.meter.time([frame], async () => {
      const current = await greyOf(frame, this.#context);
      this.#previous = current;
      return this.#context.kernel(blockSearch, { ...this.#search, previous, current });
    });
    const rows = rowsOf(this.meter.figures.frames, frame, this.#search, matches);
    this.#totals.blocks += rows.length;
    this.#totals.sad += rows.reduce((sum, row) => sum + row[SAD_COLUMN], 0);
    this.#totals.skipped += skipped;
    return rows;
  }

  async #start(frame: Image): Promise<[]> {
    checkFits(frame, this.#search);
    this.meter.count(frame);
    this.#previous = await greyOf(frame, this.#context);
    return [];
  }
}

export async function* findVectors(
  video: Frames,
  search: Search,
  context: OperationContext,
): Steps {
  const matcher = new Matcher(search, context);
  let number = 0;
  for await (const frame of video) {
    number++;
    const rows = await matcher.rowsFor(frame);
    const canvas = context.wants('preview') ? draw(new Canvas(frame), search, rows) : undefined;
    yield { output: rows, preview: canvas?.caption(`Frame ${number}`).image };
  }
  if (number === 1) context.warn('The video has one frame, so it has no motion.');
  return matcher.figures;
}
