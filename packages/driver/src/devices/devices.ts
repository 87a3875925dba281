import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { realPathOf } from '@stripline/core';
import { inputError, unavailableError } from '@stripline/core/sdk';
import { type Bridge, BRIDGES, FTDI_VENDOR } from '../transports/ftdi-protocol.ts';
import { openFtdi } from '../transports/ftdi.ts';
import { openSerialPort } from '../transports/serial.ts';
import type { Transport, TransportListener } from '../transports/transport.ts';
import { meddlerHint } from './advice.ts';
import { answersTo, type Identity, idOf, parsePortName, type PortName } from './identity.ts';
import { listSerialPorts, type SerialPortInfo } from './serial-ports.ts';
import { identityOf, listUsbDevices, type UsbDevice } from './usb.ts';

/** The machine, as far as finding boards goes. */
export interface System {
  serialPorts(): Promise<readonly SerialPortInfo[]>;
  usbDevices(): Promise<readonly UsbDevice[]>;
}

export interface AttachedBridge extends Identity {
  readonly device: UsbDevice;
  readonly bridge: Bridge;
}

/** Something attached that may be a board. */
export interface Candidate {
  /** What `board add` and `--board` take. */
  readonly port: string;
  readonly path?: string;
  readonly product?: string;
}

function bridgeOf({
  vendorId,
  productId,
}: Pick<Identity, 'vendorId' | 'productId'>): Bridge | undefined {
  return vendorId === FTDI_VENDOR ? BRIDGES[productId] : undefined;
}

function theOne<Found>(port: string, found: readonly Found[]): Found {
  if (found.length === 1) return found[0];
  if (found.length === 0) {
    const hint = meddlerHint('brltty') ?? 'Check the cable, and see "stripline board list".';
    throw unavailableError('not-attached', `The port ${port} is not attached.`, hint);
  }
  const hint = 'Name it by its socket, as "stripline board list" does.';
  throw unavailableError('port-unavailable', `The port ${port} fits several devices.`, hint);
}

/** Finds ports by their names, and opens them. Finding writes to no device. */
export class Devices {
  readonly #system: System;

  constructor(system: System = { serialPorts: listSerialPorts, usbDevices: listUsbDevices }) {
    this.#system = system;
  }

  async bridges(): Promise<AttachedBridge[]> {
    return (await this.#system.usbDevices()).flatMap((device) => {
      const bridge = bridgeOf(device);
      return bridge ? { ...identityOf(device), device, bridge } : [];
    });
  }

  /** The channels of FTDI bridges that boards use for their links. */
  async candidates(): Promise<Candidate[]> {
    const serial = await this.#system.serialPorts();
    const bridges = await this.bridges().catch(() => []);
    const uarts = serial.filter((each) => bridgeOf(each)?.usual === each.channel);
    const others = bridges.filter(({ socket }) => !uarts.some((each) => each.socket === socket));
    return [
      ...uarts.map(({ path, product, ...rest }) => ({
        port: this.#nameOf({ path, ...rest }, serial),
        path,
        product,
      })),
      ...others.map((each) => ({
        port: `usb:${idOf(each, bridges)}`,
        product: each.product ?? each.bridge.name,
      })),
    ];
  }

  /** The name to remember a port by. */
  async lastingName(port: string): Promise<string> {
    if (parsePortName(port)) return port;
    const attached = await this.#system.serialPorts();
    const found = this.#atPath(port, attached);
    if (found) return this.#nameOf(found, attached);
    if (existsSync(port)) return resolve(port);
    if (/^COM\d+$/i.test(port)) return port;
    throw inputError(
      'port-missing',
      `The port ${port} does not exist.`,
      'Plug the board in, and see "stripline board list".',
    );
  }

  /** What to open for a port today: a path that means the same in any process, or a `usb:` name. */
  async locate(port: string): Promise<string> {
    const name = parsePortName(port);
    if (name?.route === 'serial') return (await this.#serialPort(port, name)).path;
    return existsSync(port) ? resolve(port) : port;
  }

  /** As `locate`, but it fails if nothing is attached there. */
  async find(port: string): Promise<string> {
    const name = parsePortName(port);
    if (name?.route === 'usb') await this.#bridge(port, name);
    const place = await this.locate(port);
    const isThere = name !== undefined || process.platform === 'win32' || existsSync(place);
    return theOne(port, isThere ? [place] : []);
  }

  /** The USB device behind a port, if there is one. */
  async identify(port: string): Promise<Identity | undefined> {
    const name = parsePortName(port);
    if (!name) return this.#atPath(port, await this.#system.serialPorts());
    return name.route === 'serial' ? this.#serialPort(port, name) : this.#bridge(port, name);
  }

  /** Opens what `locate` gave, in this process. */
  async open(port: string, listener: TransportListener): Promise<Transport> {
    const name = parsePortName(port);
    if (name?.route !== 'usb') return openSerialPort(await this.find(port), listener);
    const { device, bridge } = await this.#bridge(port, name);
    return openFtdi({ name: port, device, bridge, wiring: name.wiring ?? bridge.usual }, listener);
  }

  #nameOf(port: SerialPortInfo, attached: readonly SerialPortInfo[]): string {
    const id = idOf(port, attached);
    return id ? `serial:${id}/${port.channel}` : port.path;
  }

  #atPath(path: string, attached: readonly SerialPortInfo[]): SerialPortInfo | undefined {
    const device = realPathOf(path);
    return attached.find((each) => each.path === device);
  }

  async #serialPort(port: string, { id, wiring }: PortName): Promise<SerialPortInfo> {
    const isNamed = (each: SerialPortInfo): boolean =>
      answersTo(each, id) &&
      each.channel === (wiring ?? (bridgeOf(each)?.usual === 'b' ? 'b' : 'a'));
    return theOne(port, (await this.#system.serialPorts()).filter(isNamed));
  }

  async #bridge(port: string, { id }: PortName): Promise<AttachedBridge> {
    return theOne(
      port,
      (await this.bridges()).filter((each) => answersTo(each, id)),
    );
  }
}
