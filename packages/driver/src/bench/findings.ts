// What `doctor` finds about boards and the tools that they need. It writes to no device.

import { accessSync, constants, existsSync } from 'node:fs';
import { basename } from 'node:path';
import { asStriplineError } from '@stripline/core/errors';
import { findEcp5Tool } from '@stripline/hdl';
import {
  INSTALL_RULE,
  meddlerHint,
  SERIAL_PERMISSION_HINT,
  UDEV_RULE,
  USB_PERMISSION_HINT,
} from '../devices/advice.ts';
import { knownBoards } from '../devices/board-list.ts';
import type { Devices } from '../devices/devices.ts';
import { findLoader } from './loader.ts';

const RULE_FOLDERS = ['/etc/udev/rules.d', '/usr/lib/udev/rules.d', '/lib/udev/rules.d'];

export interface Finding {
  readonly name: string;
  /** A `note` limits some uses; a `fault` stands in the way of what the user has set up. */
  readonly state: 'ok' | 'note' | 'fault';
  readonly detail: string;
  readonly fix?: string;
}

/** A finding from a probe that says what it found, or throws one of our errors. */
export async function probe(
  name: string,
  failing: Finding['state'],
  look: () => string | Promise<string>,
): Promise<Finding> {
  try {
    return { name, state: 'ok', detail: await look() };
  } catch (error) {
    const { message, hint } = asStriplineError(error);
    return { name, state: failing, detail: message, fix: hint };
  }
}

function accessTo(name: string, path: string, fix: string, failing: Finding['state']): Finding {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return { name, state: 'ok', detail: `${path} can be opened` };
  } catch {
    return { name, state: failing, detail: `${path} may not be opened.`, fix };
  }
}

async function linuxFindings(devices: Devices): Promise<Finding[]> {
  const hasRule = RULE_FOLDERS.some((folder) => existsSync(`${folder}/${basename(UDEV_RULE)}`));
  const rule: Finding = hasRule
    ? { name: 'udev rule', state: 'ok', detail: 'installed' }
    : {
        name: 'udev rule',
        state: 'note',
        detail: 'Not installed.',
        fix: `To open boards without root, ${INSTALL_RULE}.`,
      };
  const ports = (await devices.candidates()).flatMap(({ path }) =>
    path ? accessTo('serial port', path, SERIAL_PERMISSION_HINT, 'fault') : [],
  );
  const raw = (await devices.bridges().catch(() => [])).flatMap(({ address }) => {
    const node = address?.map((number) => String(number).padStart(3, '0')).join('/');
    return node ? accessTo('raw USB', `/dev/bus/usb/${node}`, USB_PERMISSION_HINT, 'note') : [];
  });
  // Our rule keeps ModemManager off the boards, but not brltty.
  const unchecked = hasRule ? (['brltty'] as const) : (['ModemManager', 'brltty'] as const);
  const meddlers = unchecked.flatMap((name): Finding[] => {
    const fix = meddlerHint(name);
    return fix ? [{ name, state: 'note', detail: 'It may interfere.', fix }] : [];
  });
  return [rule, ...ports, ...raw, ...meddlers];
}

export async function boardFindings(devices: Devices): Promise<Finding[]> {
  const list = await probe(
    'board list',
    'fault',
    async () => `${(await knownBoards()).length} added`,
  );
  const boards = list.state === 'ok' ? await knownBoards() : [];
  return [
    await probe('ECP5 tools', 'note', () =>
      [findEcp5Tool('nextpnr-ecp5'), findEcp5Tool('ecppack')].join(', '),
    ),
    await probe('openFPGALoader', 'note', findLoader),
    await probe(
      'USB bus',
      'note',
      async () => `${(await devices.bridges()).length} FTDI bridges attached`,
    ),
    ...(process.platform === 'linux' ? await linuxFindings(devices) : []),
    list,
    ...(await Promise.all(
      boards.map(({ alias, port }) => probe(`board ${alias}`, 'note', () => devices.find(port))),
    )),
  ];
}
