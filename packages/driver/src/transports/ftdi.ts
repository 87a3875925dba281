// Drives an FTDI chip directly, as a UART or as the FT232H's synchronous FIFO.

import { messageOf, type StriplineError, unavailableError } from '@stripline/core/sdk';
import { SAFE_BAUD } from '@stripline/hdl';
import { USB_PERMISSION_HINT } from '../devices/advice.ts';
import { isClaimed, type UsbDevice } from '../devices/usb.ts';
import {
  baudRequest,
  BIT_MODE,
  type Bridge,
  type Channel,
  channelOf,
  FORMAT_8N1,
  interfaceOf,
  REQUEST,
  RESET,
  RTS_CTS,
  unwrapPackets,
  type Wiring,
} from './ftdi-protocol.ts';
import type { Transport, TransportListener } from './transport.ts';

/** A read ends only when it is full or the line pauses. A long one would hold back the credits in it. */
const READ_BYTES = { uart: 512, fifo: 8192 };
/** A full window takes a third of a second at the safe rate. */
const TRANSFER_DEADLINE_MS = 2000;
/** One transfer that fails has lost some bytes. Several in a row mean that the chip has gone. */
const MOST_FAILURES = 3;
/** On the FIFO, 1 ms is reported to lose data. */
const LATENCY_MS = { uart: 1, fifo: 2 };

function explain(name: string, error: unknown): StriplineError {
  const text = messageOf(error);
  const [cause, hint] = /denied|permission|access/i.test(text)
    ? ['may not be opened', USB_PERMISSION_HINT]
    : [
        `cannot be opened: ${text}`,
        'Close any program that holds it. On Windows, give it the WinUSB driver.',
      ];
  return unavailableError('usb-unavailable', `The USB device ${name} ${cause}.`, hint);
}

/** Only one transfer may wait on an endpoint, so there is one loop each way. */
class FtdiPort {
  readonly #device: UsbDevice;
  readonly #bridge: Bridge;
  readonly #channel: Channel;
  readonly #listener: TransportListener;
  #unsent: Uint8Array[] = [];
  #writing = Promise.resolve();
  #reading = Promise.resolve();
  #closing: Promise<void> | undefined;
  #hadKernelDriver = false;

  constructor(device: UsbDevice, bridge: Bridge, channel: Channel, listener: TransportListener) {
    this.#device = device;
    this.#bridge = bridge;
    this.#channel = channel;
    this.#listener = listener;
  }

  async open(mode: keyof typeof LATENCY_MS): Promise<void> {
    const { interfaceNumber, index } = this.#channel;
    if (isClaimed(this.#device, interfaceNumber)) throw new Error('it is in use');
    await this.#device.open();
    // This fails where there is no such driver, and on other systems than Linux.
    await this.#device.detachKernelDriver(interfaceNumber).then(
      () => (this.#hadKernelDriver = true),
      () => {},
    );
    await this.#device.claimInterface(interfaceNumber);
    await this.#request(REQUEST.reset, RESET.all);
    await this.#request(REQUEST.bitMode, BIT_MODE.off);
    await this.#request(REQUEST.latency, LATENCY_MS[mode]);
    // FTDI asks for RTS/CTS on the FIFO, where it holds data back. A UART's lines are not wired.
    await this.#request(REQUEST.flowControl, 0, index | (mode === 'fifo' ? RTS_CTS : 0));
    if (mode === 'uart') {
      await this.#request(REQUEST.format, FORMAT_8N1);
      await this.#requestBaud(SAFE_BAUD);
    }
    await this.#request(REQUEST.reset, RESET.towardsBoard);
    await this.#request(REQUEST.reset, RESET.towardsHost);
    if (mode === 'fifo') await this.#request(REQUEST.bitMode, BIT_MODE.synchronousFifo);
    this.#reading = this.#readForever(READ_BYTES[mode]);
  }

  write(bytes: Uint8Array): void {
    if (this.#unsent.push(bytes) === 1) this.#afterWrites(() => this.#flush());
  }

  setBaud(baud: number): Promise<void> {
    this.#afterWrites(() => this.#request(REQUEST.reset, RESET.towardsBoard));
    this.#afterWrites(() => this.#requestBaud(baud));
    return this.#writing;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#release());
  }

  /** A write that fails has lost its bytes, which the link makes good. */
  #afterWrites(work: () => Promise<unknown>): void {
    this.#writing = this.#writing.then(work).then(
      () => {},
      () => this.#listener.onLineError?.(),
    );
  }

  async #flush(): Promise<void> {
    const bytes = Buffer.concat(this.#unsent);
    this.#unsent = [];
    if (this.#closing) return;
    await this.#device.transferOut(this.#channel.endpointOut, bytes, TRANSFER_DEADLINE_MS);
  }

  /** It reads again at once, since no credit protects the chip's buffer towards the host. */
  async #readForever(length: number): Promise<void> {
    const packetBytes = this.#bridge.isHighSpeed && this.#device.speed !== 'full' ? 512 : 64;
    for (let failures = 0; !this.#closing && failures < MOST_FAILURES;) {
      const { data } = await this.#device
        .transferIn(this.#channel.endpointIn, length, TRANSFER_DEADLINE_MS)
        .catch(() => ({ data: undefined }));
      failures = data ? 0 : failures + 1;
      const transfer = data
        ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
        : new Uint8Array();
      const { bytes, hasError } = unwrapPackets(transfer, packetBytes);
      if (hasError || !data) this.#listener.onLineError?.();
      if (bytes.length > 0) this.#listener.onData(bytes);
    }
    void this.close();
  }

  async #release(): Promise<void> {
    const { interfaceNumber } = this.#channel;
    await Promise.all([this.#reading, this.#writing]);
    const steps = [
      () => this.#device.releaseInterface(interfaceNumber),
      () => this.#hadKernelDriver && this.#device.attachKernelDriver(interfaceNumber),
      () => this.#device.close(),
    ];
    // Each of these fails once the chip is unplugged.
    for (const step of steps) await Promise.resolve(step()).catch(() => {});
    this.#listener.onEnd();
  }

  #requestBaud(baud: number): Promise<void> {
    return this.#request(REQUEST.baud, ...baudRequest(this.#bridge, this.#channel, baud));
  }

  async #request(request: number, value: number, index = this.#channel.index): Promise<void> {
    const setup = { requestType: 'vendor', recipient: 'device', request, value, index } as const;
    await this.#device.controlTransferOut(setup, new Uint8Array());
  }
}

export interface FtdiTarget {
  /** The port, as the user named it. */
  readonly name: string;
  readonly device: UsbDevice;
  readonly bridge: Bridge;
  readonly wiring: Wiring;
}

export async function openFtdi(
  { name, device, bridge, wiring }: FtdiTarget,
  listener: TransportListener,
): Promise<Transport> {
  const port = new FtdiPort(device, bridge, channelOf(interfaceOf(wiring)), listener);
  try {
    await port.open(wiring === 'fifo' ? 'fifo' : 'uart');
  } catch (error) {
    await port.close();
    throw explain(name, error);
  }
  return {
    write: (bytes) => port.write(bytes),
    close: () => port.close(),
    ...(wiring !== 'fifo' && { setBaud: (baud: number) => port.setBaud(baud) }),
  };
}
