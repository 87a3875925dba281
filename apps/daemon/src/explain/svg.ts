// Draws a graph top down, a rank of stages to a row.

import { groupBy } from '@stripline/core/sdk';
import type { Explanation, PassExplanation, StageSummary } from '../service/contract.ts';

const BOX = { width: 216, height: 52 };
const GAP = { x: 28, y: 30 };
const MARGIN = 24;
const HEADING = 44;
const LONGEST_LINE = 31;

const FILLS: Readonly<Record<string, string>> = {
  input: '#e3e8ef',
  window: '#cfe5ff',
  pointwise: '#ffffff',
};
const OTHER_FILL = '#ffe9c7';

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Names come from users' code, and must stay text. */
function escaped(text: string): string {
  return text
    .replaceAll(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replaceAll(/\p{Cc}/gu, ' ');
}

function label(text: string, { x, y }: Point, style: string): string {
  return `<text x="${x}" y="${y}" ${style}>${escaped(text)}</text>`;
}

/** Each stage sits just above its first reader, which keeps edges short. */
function ranksOf(stages: readonly StageSummary[]): StageSummary[][] {
  const heights = stages.map(() => 0);
  for (const { id, operands } of stages.toReversed()) {
    for (const operand of operands) heights[operand] = Math.max(heights[operand], heights[id] + 1);
  }
  return [...groupBy(stages, ({ id }) => heights[id])]
    .toSorted(([a], [b]) => b - a)
    .map(([, rank]) => rank);
}

/** An edge that passes other ranks bows out, so that it is not hidden behind their boxes. */
function drawEdge(from: Point, to: Point): string {
  const [start, end] = [{ x: from.x, y: from.y + BOX.height }, to];
  const bow =
    end.y - start.y > GAP.y && Math.abs(end.x - start.x) < BOX.width ? 0.8 * BOX.width : 0;
  const bend = Math.min((end.y - start.y) / 2, GAP.y);
  return `<path d="M${start.x} ${start.y}C${start.x + bow} ${start.y + bend} ${end.x + bow} ${end.y - bend} ${end.x} ${end.y}"/>`;
}

function drawStage(
  { id, name, kind, computes, range, type, isResult }: StageSummary,
  { x, y }: Point,
): string {
  const clip = (text: string): string =>
    text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE - 1)}…` : text;
  const frame = `fill="${FILLS[kind] ?? OTHER_FILL}" stroke="#344054" stroke-width="${isResult ? 3 : 1}"`;
  return [
    `<rect x="${x - BOX.width / 2}" y="${y}" width="${BOX.width}" height="${BOX.height}" rx="6" ${frame}/>`,
    label(clip(`%${id} ${name}`), { x, y: y + 16 }, 'font-weight="bold"'),
    label(clip(computes), { x, y: y + 31 }, 'fill="#101828"'),
    label(clip(`${type} ${range[0]}..${range[1]}`), { x, y: y + 45 }, 'fill="#667085"'),
  ].join('');
}

function drawPass(
  pass: PassExplanation,
  ranks: readonly StageSummary[][],
  origin: Point,
): string[] {
  const places: Point[] = [];
  ranks.forEach((rank, row) => {
    rank.forEach(({ id }, column) => {
      const x = origin.x + (column - (rank.length - 1) / 2) * (BOX.width + GAP.x);
      places[id] = { x, y: origin.y + HEADING + row * (BOX.height + GAP.y) };
    });
  });
  const edges = pass.stages.flatMap(({ id, operands }) =>
    operands.map((from) => drawEdge(places[from], places[id])),
  );
  return [
    label(
      `${pass.name}, on ${pass.backend}`,
      { x: origin.x, y: origin.y + 20 },
      'font-size="16" font-weight="bold"',
    ),
    `<g fill="none" stroke="#667085" stroke-width="1.3">${edges.join('')}</g>`,
    ...pass.stages.map((stage) => drawStage(stage, places[stage.id])),
  ];
}

export function drawExplanation({ passes }: Pick<Explanation, 'passes'>): string {
  const ranked = passes.map(({ stages }) => ranksOf(stages));
  const widest = ranked.flat().reduce((most, { length }) => Math.max(most, length), 1);
  const width = (widest + 0.5) * (BOX.width + GAP.x) + 2 * MARGIN;
  let top = MARGIN;
  const parts = passes.flatMap((pass, index) => {
    const drawn = drawPass(pass, ranked[index], { x: width / 2, y: top });
    top += HEADING + ranked[index].length * (BOX.height + GAP.y);
    return drawn;
  });
  const style = 'font-family="monospace" font-size="11" text-anchor="middle"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${top}" viewBox="0 0 ${width} ${top}" ${style}>`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
