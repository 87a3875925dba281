import { cpus } from 'node:os';

const ROUNDS = 8;

export const MACHINE = `${cpus()[0].model}, Node ${process.versions.node}`;

/** Whether the command names this part of a benchmark, or none. */
export function isWanted(part) {
  const asked = process.argv.slice(2);
  return asked.length === 0 || asked.includes(part);
}

/** A picture, moved up by some rows and wrapped round, in memory that is used again, as NumPy's is. */
function frameOf(picture, shift, data) {
  const cut = shift * picture.width;
  data.set(picture.data.subarray(cut));
  data.set(picture.data.subarray(0, cut), data.length - cut);
  return { ...picture, data };
}

/** Times `work` on a new frame for each shift, and keeps the best time over all its rounds. */
export function contender(picture, work) {
  const room = new Uint8Array(picture.data.length);
  return {
    ms: Infinity,
    output: undefined,
    async round(shifts) {
      for (const shift of shifts) {
        const frame = frameOf(picture, shift, room);
        const started = performance.now();
        this.output = await work(frame, this.output);
        this.ms = Math.min(this.ms, performance.now() - started);
      }
    },
  };
}

export function ours(lab, picture, { op, params = {} }, options) {
  const settings = { backend: 'cpu', threads: 1, ...options };
  return contender(
    picture,
    async (frame, into) => (await lab.run(op, [frame], params, { ...settings, into })).output,
  );
}

/** Gives every contender the same frames, in turns. */
export async function race(contenders, callsPerRound) {
  for (let round = 0; round < ROUNDS; round++) {
    const shifts = Array.from({ length: callsPerRound }, (_, call) => round * callsPerRound + call);
    for (const each of contenders) await each.round(shifts, round === ROUNDS - 1);
  }
}

export function printTable(title, heads, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const rule = heads.map((_, column) => (column === 0 ? '---' : '--:'));
  console.log([`\n${title}\n`, ...[heads, rule, ...rows].map(line)].join('\n'));
}

/** A ratio for a table. One under its floor is marked, and fails the run. */
export function judged(ratio, floor = 0) {
  if (ratio >= floor) return ratio.toFixed(2);
  process.exitCode = 1;
  return `${ratio.toFixed(2)} (under ${floor})`;
}
