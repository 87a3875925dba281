// The ratios to OpenCV as bars from 1, on a logarithmic scale.

const [LEFT, TOP, ROW, OCTAVE] = [120, 46, 26, 64];
const TICKS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];
const SERIES = [
  { tier: 'native', colour: '#175cd3' },
  { tier: 'wasm', colour: '#f79009' },
];

const xOf = (ratio) => Math.round(LEFT + OCTAVE * Math.log2(ratio / TICKS[0]));
const text = (x, y, anchor, content) =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;

function drawRow(result, index) {
  const y = TOP + index * ROW;
  const bars = SERIES.map(({ tier, colour }, at) => {
    const ratio = result.opencv / result[tier];
    const end = xOf(Math.max(TICKS[0], Math.min(ratio, TICKS.at(-1))));
    const [from, to] = [xOf(1), end].toSorted((a, b) => a - b);
    const bar = `<rect x="${from}" y="${y + 11 * at}" width="${to - from}" height="10" fill="${colour}"/>`;
    return bar + text(to + 4, y + 11 * at + 9, 'start', ratio.toFixed(ratio < 10 ? 1 : 0));
  });
  return text(LEFT - 12, y + 15, 'end', result.op) + bars.join('');
}

export function drawChart(results, title) {
  const [width, bottom] = [xOf(TICKS.at(-1)) + 40, TOP + results.length * ROW];
  const grid = TICKS.map((tick) => {
    const line = `<path d="M${xOf(tick)} ${TOP - 6}V${bottom}" stroke="${tick === 1 ? '#101828' : '#e4e7ec'}"/>`;
    return line + text(xOf(tick), bottom + 14, 'middle', tick < 1 ? `1/${1 / tick}` : tick);
  });
  const legend = SERIES.map(({ tier, colour }, at) => {
    const x = width - 150 + 70 * at;
    return `<rect x="${x}" y="13" width="10" height="10" fill="${colour}"/>${text(x + 14, 22, 'start', tier)}`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${bottom + 26}" font-family="sans-serif" font-size="11">`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(LEFT, 22, 'start', title),
    ...legend,
    ...grid,
    ...results.toSorted((a, b) => b.opencv / b.native - a.opencv / a.native).map(drawRow),
    '</svg>\n',
  ].join('\n');
}
