import { join, resolve } from 'node:path';
import { saveWhole, writeError } from '@stripline/core/files';
import { type Engine, failure } from '@stripline/core/sdk';
import { uartDesign } from '../overlay/design.ts';
import { ice40Top } from './ice40-top.ts';
import type { BoardProfile } from './profile.ts';
import { type Files, packBitstream, placeAndRoute, synthesise, textOf } from './tools.ts';

export interface BuildRequest {
  readonly profile: BoardProfile;
  readonly engines: readonly Engine[];
  readonly folder: string;
  onStep?(step: string): void;
}

export interface BuildReport {
  readonly bitstream: string;
  readonly clockMhz: number;
  readonly fmaxMhz: number;
  readonly resources: Readonly<Record<string, { used: number; available: number }>>;
}

interface RouterReport {
  readonly fmax: Readonly<Record<string, { achieved: number }>>;
  readonly utilization: BuildReport['resources'];
}

function synthesiseBoard({ profile, engines }: BuildRequest): Promise<string> {
  const files = { ...uartDesign(profile, engines).files, 'board_top.v': ice40Top(profile) };
  const { multipliers, bulkRamBits } = profile.chip;
  const blocks = `${multipliers > 0 ? ' -dsp' : ''}${bulkRamBits > 0 ? ' -spram' : ''}`;
  return synthesise({ top: 'board_top', files }, [`synth_ice40 -top board_top${blocks}`]);
}

function route({ chip, pins, clockMhz }: BoardProfile, netlist: string): Promise<Files> {
  const constraints = Object.entries(pins).map(([port, pin]) => `set_io ${port} ${pin}\n`);
  const args = [
    [`--${chip.device}`, '--package', chip.package],
    ['--freq', String(clockMhz), '--timing-allow-fail'],
    ['--json', 'netlist.json', '--pcf', 'pins.pcf'],
    ['--asc', 'routed.asc', '--report', 'report.json', '--log', 'route.log'],
  ];
  return placeAndRoute(args.flat(), { 'netlist.json': netlist, 'pins.pcf': constraints.join('') });
}

/** Builds an overlay for a board. A design that misses its clock gives no bitstream. */
export async function buildBitstream(request: BuildRequest): Promise<BuildReport> {
  const { profile } = request;
  const folder = resolve(request.folder);
  const save = (name: string, content: string | Uint8Array): Promise<void> =>
    saveWhole(join(folder, name), content).catch((error: unknown) =>
      Promise.reject(writeError(join(request.folder, name), error)),
    );
  request.onStep?.('Synthesising');
  const netlist = await synthesiseBoard(request);
  request.onStep?.('Placing and routing');
  const routed = await route(profile, netlist);
  await save('route.log', routed['route.log']);

  const { fmax, utilization } = JSON.parse(textOf(routed['report.json'])) as RouterReport;
  const slowest = Math.min(...Object.values(fmax).map(({ achieved }) => achieved));
  const fmaxMhz = Math.floor(slowest * 100) / 100;
  if (fmaxMhz < profile.clockMhz) {
    const message = `The design reaches ${fmaxMhz} MHz, and the board runs at ${profile.clockMhz}.`;
    throw failure('timing-missed', message, `The slowest path is in ${join(folder, 'route.log')}.`);
  }
  const resources = Object.fromEntries(
    Object.entries(utilization).filter(([, { used }]) => used > 0),
  );
  const report = {
    bitstream: join(folder, 'overlay.bin'),
    clockMhz: profile.clockMhz,
    fmaxMhz,
    resources,
  };
  await save('overlay.bin', await packBitstream(routed['routed.asc']));
  await save('report.json', `${JSON.stringify(report, null, 2)}\n`);
  return report;
}
