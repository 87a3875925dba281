// What to tell the user when the system stands between us and a board.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const UDEV_RULE = fileURLToPath(new URL('../../assets/70-stripline.rules', import.meta.url));

export const INSTALL_RULE = `run "sudo cp ${UDEV_RULE} /etc/udev/rules.d/ && sudo udevadm control --reload", and plug the board in again`;
export const SERIAL_PERMISSION_HINT = `Join the group that owns it (often dialout) and log in again, or ${INSTALL_RULE}.`;
export const USB_PERMISSION_HINT = `Raw USB needs more than the dialout group: ${INSTALL_RULE}.`;

/** Services that take serial ports for their own. */
const MEDDLERS = {
  ModemManager: `ModemManager is running, and probes new ports. To make it pass boards by, ${INSTALL_RULE}.`,
  brltty:
    'brltty is running, and may take an FTDI bridge for a braille display. ' +
    'If the port vanishes, exempt its USB id in the udev rules of brltty.',
};

function nameOfProcess(folder: string): string {
  try {
    return readFileSync(`${folder}/comm`, 'utf8').trim();
  } catch {
    return '';
  }
}

/** The advice about a service, if it is running. */
export function meddlerHint(name: keyof typeof MEDDLERS, processes = '/proc'): string | undefined {
  if (process.platform !== 'linux') return undefined;
  const ids = readdirSync(processes).filter((entry) => /^\d+$/.test(entry));
  return ids.some((id) => nameOfProcess(`${processes}/${id}`) === name)
    ? MEDDLERS[name]
    : undefined;
}
