// A board is remembered by what stays the same when it is plugged in again, and never by a ttyUSB number.
//
//   serial:<id>/<a|b>         through the system's serial driver
//   usb:<id>[/<a|b|fifo>]     as raw USB
//
// The id is the bridge's serial number or, if it has none of its own, its kind and socket: 0403:6010@1-2.3.

import type { Wiring } from '../transports/ftdi-protocol.ts';

/** A USB bridge, as either the serial driver or the bus describes it. */
export interface Identity {
  readonly vendorId: number;
  readonly productId: number;
  readonly product?: string;
  readonly serialNumber?: string;
  /** The bus and the ports that lead to it. */
  readonly socket?: string;
  /** Its bus and device numbers, which change each time it is plugged in. */
  readonly address?: readonly [bus: number, device: number];
}

export interface PortName {
  readonly route: 'serial' | 'usb';
  readonly id: string;
  readonly wiring: Wiring | undefined;
}

/** Nothing for a path. */
export function parsePortName(port: string): PortName | undefined {
  const [, route, id, wiring] = /^(serial|usb):(.+?)(?:\/(a|b|fifo))?$/.exec(port) ?? [];
  return route ? ({ route, id, wiring } as PortName) : undefined;
}

/** It names the kind of device too, since anything may later be plugged into the same socket. */
function socketId({ vendorId, productId, socket }: Identity): string | undefined {
  const kind = [vendorId, productId].map((id) => id.toString(16).padStart(4, '0')).join(':');
  return socket && `${kind}@${socket}`;
}

export function answersTo(device: Identity, id: string): boolean {
  return id === device.serialNumber || id === socketId(device);
}

/** Some makers give every board the same serial number, so one that is not unique here is not used. */
export function idOf(device: Identity, attached: readonly Identity[]): string | undefined {
  const { serialNumber, socket } = device;
  const isShared = attached.some(
    (other) => other.serialNumber === serialNumber && other.socket !== socket,
  );
  if (serialNumber && !isShared && !serialNumber.includes(',')) return serialNumber;
  return socketId(device);
}
