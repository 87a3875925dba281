import { readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { cachePath, saveWhole, writeError } from '@stripline/core/files';
import { type Engine, failure } from '@stripline/core/sdk';
import { encodeDescription } from '../overlay/description.ts';
import { describeOverlay, pinDesign } from '../overlay/design.ts';
import type { Design } from '../overlay/verilog-text.ts';
import { boardTop, FIFO_CLOCK } from './board-top.ts';
import { ecp5 } from './ecp5.ts';
import type { Family } from './family.ts';
import { ice40 } from './ice40.ts';
import type { BoardProfile } from './profile.ts';
import { type Files, synthesise, textOf, yosysVersion } from './tools.ts';

const FAMILIES = { ice40, ecp5 };

/** What nextpnr says as it starts each long step. */
const ROUTER_STEPS = { 'Running main analytical placer': 'Placing', 'Routing..': 'Routing' };

export interface BuildRequest {
  readonly profile: BoardProfile;
  readonly engines: readonly Engine[];
  readonly folder: string;
  onStep?(step: string): void;
}

/** It is saved beside the bitstream as `report.json`, where `board flash` finds it. */
export interface BuildReport {
  readonly bitstream: string;
  readonly profile: string;
  readonly loader: string | undefined;
  readonly engines: readonly string[];
  /** What the board will say in its handshake. */
  readonly description: readonly number[];
  readonly clockMhz: number;
  readonly fmaxMhz: number;
  readonly resources: Readonly<Record<string, { used: number; available: number }>>;
  readonly cached: boolean;
}

interface RouterReport {
  readonly fmax: Readonly<Record<string, { achieved: number }>>;
  readonly utilization: BuildReport['resources'];
}

async function implement(family: Family, design: Design, request: BuildRequest): Promise<Files> {
  const { profile } = request;
  request.onStep?.('Synthesising');
  const netlist = await synthesise(design, [family.synthesis(profile)]);
  family.check?.(netlist);
  const given = { 'netlist.json': netlist, pins: family.constraints(profile) };
  const made = await family.route(profile, given, (text) => {
    for (const [sign, step] of Object.entries(ROUTER_STEPS)) {
      if (text.includes(sign)) request.onStep?.(step);
    }
  });
  const { bitstream, 'report.json': report, 'route.log': log } = made;
  return { bitstream, report, log };
}

/** The result is cached by a hash of the sources, the board and the tools' versions. */
async function implementOnce(request: BuildRequest): Promise<{ files: Files; cached: boolean }> {
  const { profile, engines } = request;
  const family = FAMILIES[profile.chip.family];
  const sources = { ...pinDesign(profile, engines).files, 'board_top.v': boardTop(profile) };
  const design = { top: 'board_top', files: sources };
  const path = cachePath('bitstreams', [
    JSON.stringify([design, profile]),
    family.synthesis(profile),
    family.constraints(profile),
    await family.identify(),
    await yosysVersion(),
  ]);
  const kept = await readFile(path)
    .then((bytes) => deserialize(bytes) as Files)
    .catch(() => undefined);
  if (kept) return { files: kept, cached: true };
  const files = await implement(family, design, request);
  // A cache that cannot be written only costs time.
  await saveWhole(path, serialize(files)).catch(() => {});
  return { files, cached: false };
}

/** Returns the rate that the overlay's own clock could reach. */
function checkTiming({ fmax }: RouterReport, { clockMhz }: BoardProfile, logPath: string): number {
  const clocks = Object.entries(fmax).map(([net, { achieved }]) => {
    const isOwn = !net.includes(FIFO_CLOCK.port);
    const reached = Math.floor(achieved * 100) / 100;
    return { isOwn, reached, needed: isOwn ? clockMhz : FIFO_CLOCK.mhz };
  });
  const slow = clocks.find(({ reached, needed }) => reached < needed);
  if (slow) {
    throw failure(
      'timing-missed',
      `The design reaches ${slow.reached} MHz, and the board runs at ${slow.needed}.`,
      `Shorten the slowest path, which is in ${logPath}, or lower clockMhz in a board file.`,
    );
  }
  return Math.min(...clocks.filter(({ isOwn }) => isOwn).map(({ reached }) => reached));
}

/** Builds an overlay for a board. A design that misses its clock gives no bitstream. */
export async function buildBitstream(request: BuildRequest): Promise<BuildReport> {
  const { profile, engines } = request;
  const folder = resolve(request.folder);
  const refuse = (name: string, error: unknown): Promise<never> =>
    Promise.reject(writeError(join(request.folder, name), error));
  const save = (name: string, content: string | Uint8Array): Promise<void> =>
    saveWhole(join(folder, name), content).catch((error: unknown) => refuse(name, error));
  const name = `overlay${FAMILIES[profile.chip.family].extension}`;
  // An earlier build must not pass for this one.
  for (const stale of [name, 'report.json']) {
    await rm(join(folder, stale), { force: true }).catch((error: unknown) => refuse(stale, error));
  }
  // This finds an unwritable folder before the long wait.
  await save('route.log', '');
  const { files, cached } = await implementOnce(request);
  await save('route.log', files.log);

  const routed = JSON.parse(textOf(files.report)) as RouterReport;
  const report = {
    bitstream: join(folder, name),
    profile: profile.name,
    loader: profile.loader,
    engines: engines.map((engine) => engine.name),
    description: encodeDescription(describeOverlay(profile, engines)),
    clockMhz: profile.clockMhz,
    fmaxMhz: checkTiming(routed, profile, join(request.folder, 'route.log')),
    resources: Object.fromEntries(
      Object.entries(routed.utilization).filter(([, { used }]) => used > 0),
    ),
    cached,
  };
  await save(name, files.bitstream);
  await save('report.json', `${JSON.stringify(report, null, 2)}\n`);
  return report;
}
