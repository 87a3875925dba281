// Draws an exploration: area across, rate up, and error by colour.

import type { Choice, Exploration } from './explore.ts';

const PAGE = { width: 1000, height: 560 };
const PLOT = { left: 70, right: 660, top: 50, bottom: 500 };
const LIST_LEFT = PLOT.right + 14;
const LINE_HEIGHT = 16;
const COLOURS = { exact: '#1b6ac9', within: '#2a9d55', beyond: '#d9730d' };
const MEANINGS = { exact: 'exact', within: 'within --max-error', beyond: 'beyond --max-error' };

interface Axis {
  readonly ticks: readonly number[];
  place(value: number): number;
}

/** Logarithmic, with ticks at 1, 2 and 5, or more over a short span. */
function axisOver(values: readonly number[], from: number, to: number): Axis {
  const [low, high] = [Math.min(...values) / 1.3, Math.max(...values) * 1.3];
  const steps = high / low > 15 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
  const ticks: number[] = [];
  for (let decade = 10 ** Math.floor(Math.log10(low)); decade <= high; decade *= 10) {
    ticks.push(...steps.map((step) => step * decade).filter((tick) => tick >= low && tick <= high));
  }
  const place = (value: number): number =>
    Math.round(from + ((to - from) * Math.log(value / low)) / Math.log(high / low));
  return { ticks, place };
}

/** Names come from users' code, and must stay text. */
function text(x: number, y: number, words: string, style = ''): string {
  const escaped = words
    .replaceAll(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replaceAll(/\p{Cc}/gu, ' ');
  return `<text x="${x}" y="${y}" ${style}>${escaped}</text>`;
}

const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString('en');

function grid(across: Axis, up: Axis): string[] {
  const { left, right, top, bottom } = PLOT;
  return [
    ...across.ticks.flatMap((tick) => [
      `<path d="M${across.place(tick)} ${top}V${bottom}" stroke="#e3e6ea"/>`,
      text(across.place(tick), bottom + 18, figure(tick), 'text-anchor="middle"'),
    ]),
    ...up.ticks.flatMap((tick) => [
      `<path d="M${left} ${up.place(tick)}H${right}" stroke="#e3e6ea"/>`,
      text(left - 8, up.place(tick) + 4, figure(tick), 'text-anchor="end"'),
    ]),
    `<path d="M${left} ${top}V${bottom}H${right}" fill="none" stroke="#555"/>`,
    text((left + right) / 2, bottom + 42, 'Logic, estimated', 'text-anchor="middle"'),
    text(
      -(top + bottom) / 2,
      18,
      'Frames a second',
      'text-anchor="middle" transform="rotate(-90)"',
    ),
  ];
}

function accuracyOf({ error }: Choice, maxError: number): keyof typeof COLOURS {
  if (error === 0) return 'exact';
  return error <= maxError ? 'within' : 'beyond';
}

/** The list stands to the right of the plot. */
function listY(line: number): number {
  return PLOT.top + 4 + line * LINE_HEIGHT;
}

/** A numbered dot for each choice, and its line in the list. */
function marks({ choices, best, maxError }: Exploration, across: Axis, up: Axis): string[] {
  return choices.flatMap((choice, at) => {
    const [x, y] = [across.place(choice.logic), up.place(choice.fps)];
    const colour = COLOURS[accuracyOf(choice, maxError)];
    const ring = `<circle cx="${x}" cy="${y}" r="13" fill="none" stroke="#111" stroke-width="2"/>`;
    const weight = choice === best ? 'font-weight="bold"' : '';
    const entry = `${at + 1}  ${choice.flags}${choice.error > 0 ? `, error ${choice.error}` : ''}`;
    return [
      ...(choice === best ? [ring] : []),
      `<circle cx="${x}" cy="${y}" r="9" fill="${colour}" stroke="#fff"/>`,
      text(x, y + 3.5, String(at + 1), 'text-anchor="middle" fill="#fff" font-size="10"'),
      text(LIST_LEFT, listY(at), entry, `fill="${colour}" font-size="11" ${weight}`),
    ];
  });
}

function legend({ choices, maxError }: Exploration): string[] {
  const kinds = new Set(choices.map((choice) => accuracyOf(choice, maxError)));
  return [...kinds].map((kind, at) =>
    text(
      LIST_LEFT,
      listY(choices.length + 1 + at),
      `● ${MEANINGS[kind]}`,
      `fill="${COLOURS[kind]}"`,
    ),
  );
}

function goalLine(y: number): string {
  return `<path d="M${PLOT.left} ${y}H${PLOT.right}" stroke="#c0392b" stroke-dasharray="6 4"/>`;
}

export function plot(name: string, exploration: Exploration): string {
  const { choices, fps, frame, clockMhz } = exploration;
  const goals = fps ? [fps] : [];
  const areas = choices.map(({ logic }) => logic);
  const rates = choices.map((choice) => choice.fps);
  const across = axisOver(areas, PLOT.left, PLOT.right);
  const up = axisOver([...rates, ...goals], PLOT.bottom, PLOT.top);
  const size = `width="${PAGE.width}" height="${Math.max(PAGE.height, listY(choices.length + 5))}"`;
  const title = `${name}, on ${frame} at ${clockMhz} MHz`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(PLOT.left, 28, title, 'font-size="15" font-weight="bold"'),
    ...grid(across, up),
    ...goals.map((goal) => goalLine(up.place(goal))),
    ...marks(exploration, across, up),
    ...legend(exploration),
    '</svg>\n',
  ].join('\n');
}
