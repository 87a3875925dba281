// Lists the serial ports that are on USB. It opens none of them.

import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Identity } from './identity.ts';

export interface SerialPortInfo extends Identity {
  readonly path: string;
  readonly channel: 'a' | 'b';
}

function attribute(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined;
}

function describeTty(sysfs: string, name: string): SerialPortInfo[] {
  const own = realpathSync(join(sysfs, 'class/tty', name, 'device'));
  const usbInterface = [own, dirname(own)].find((folder) => attribute(folder, 'bInterfaceNumber'));
  if (!usbInterface) return [];
  const device = dirname(usbInterface);
  const number = (key: string, base: number): number =>
    Number.parseInt(attribute(device, key) ?? '', base);
  return [
    {
      path: `/dev/${name}`,
      channel: Number(attribute(usbInterface, 'bInterfaceNumber')) === 1 ? 'b' : 'a',
      vendorId: number('idVendor', 16),
      productId: number('idProduct', 16),
      product: attribute(device, 'product'),
      serialNumber: attribute(device, 'serial'),
      socket: basename(device),
      address: [number('busnum', 10), number('devnum', 10)],
    },
  ];
}

/** sysfs gives the socket and the channel, and needs no udev, unlike serialport's own list. */
export function listFromSysfs(sysfs = '/sys'): SerialPortInfo[] {
  const ttys = join(sysfs, 'class/tty');
  const names = existsSync(ttys)
    ? readdirSync(ttys).filter((name) => /^tty(USB|ACM)/.test(name))
    : [];
  return names.flatMap((name) => {
    try {
      return describeTty(sysfs, name);
    } catch {
      // It was unplugged while we looked.
      return [];
    }
  });
}

interface ListedPort {
  readonly path: string;
  readonly pnpId?: string;
  readonly productId?: string;
}

/** A second channel ends its Windows id with B, and its macOS path with 1. */
function isSecondChannel({ path, pnpId, productId }: ListedPort): boolean {
  if (productId !== '6010') return false;
  return process.platform === 'win32' ? /(B|&2)\\\d+$/.test(pnpId ?? '') : /[1B]$/.test(path);
}

export async function listSerialPorts(): Promise<SerialPortInfo[]> {
  if (process.platform === 'linux') return listFromSysfs();
  const { SerialPort } = await import('serialport');
  const ports = await SerialPort.list().catch(() => []);
  return ports
    .filter(({ vendorId }) => vendorId)
    .map((port) => ({
      path: port.path,
      channel: isSecondChannel(port) ? 'b' : 'a',
      vendorId: Number.parseInt(port.vendorId ?? '', 16),
      productId: Number.parseInt(port.productId ?? '', 16),
      serialNumber: port.serialNumber,
      socket: port.locationId,
    }));
}
