// FTDI's vendor requests and packets, as libftdi and pyftdi use them.

export const FTDI_VENDOR = 0x0403;

/** A UART on one of the chip's channels, or the synchronous FIFO. */
export type Wiring = 'a' | 'b' | 'fifo';

export interface Bridge {
  readonly name: string;
  /** The H chips run at USB's high speed, and divide their baud rates from 12 MHz and not 3. */
  readonly isHighSpeed: boolean;
  /** Where a board with this chip has its link. */
  readonly usual: Wiring;
}

/** By product id. */
export const BRIDGES: Readonly<Record<number, Bridge | undefined>> = {
  0x6010: { name: 'FT2232H', isHighSpeed: true, usual: 'b' },
  0x6014: { name: 'FT232H', isHighSpeed: true, usual: 'fifo' },
  0x6015: { name: 'FT231X', isHighSpeed: false, usual: 'a' },
};

export const REQUEST = {
  reset: 0x00,
  flowControl: 0x02,
  baud: 0x03,
  format: 0x04,
  latency: 0x09,
  bitMode: 0x0b,
} as const;
export const RESET = { all: 0, towardsBoard: 1, towardsHost: 2 } as const;
export const BIT_MODE = { off: 0x00ff, synchronousFifo: 0x40ff } as const;
export const FORMAT_8N1 = 8;
/** In the index of a request for flow control. */
export const RTS_CTS = 0x0100;

const STATUS_BYTES = 2;
const OVERRUN_OR_FRAMING = 0x02 | 0x08;
/** The code for each eighth of a divisor. */
const FRACTION_CODES = [0, 3, 2, 4, 1, 5, 6, 7];

export interface Channel {
  readonly interfaceNumber: number;
  /** Of its requests. */
  readonly index: number;
  readonly endpointIn: number;
  readonly endpointOut: number;
}

export function interfaceOf(wiring: Wiring): number {
  return wiring === 'b' ? 1 : 0;
}

export function channelOf(interfaceNumber: number): Channel {
  const endpointIn = 2 * interfaceNumber + 1;
  return { interfaceNumber, index: interfaceNumber + 1, endpointIn, endpointOut: endpointIn + 1 };
}

/** The value and index of the request that sets a rate. */
export function baudRequest(
  { isHighSpeed }: Bridge,
  { index }: Channel,
  baud: number,
): [number, number] {
  const eighths = Math.max(8, Math.round((8 * (isHighSpeed ? 12e6 : 3e6)) / baud));
  // Below 2 there are only the divisors 1 and 1.5, written 0 and 1.
  const divisor =
    eighths < 16 ? Number(eighths >= 10) : (eighths >> 3) | (FRACTION_CODES[eighths & 7] << 14);
  const high = divisor >> 16;
  return [divisor & 0xffff, isHighSpeed ? 0x0200 | (high << 8) | index : high];
}

/** Takes the two status bytes off each packet of a transfer. */
export function unwrapPackets(
  transfer: Uint8Array,
  packetBytes: number,
): { bytes: Uint8Array; hasError: boolean } {
  const parts: Uint8Array[] = [];
  let hasError = false;
  for (let at = 0; at < transfer.length; at += packetBytes) {
    hasError ||= (transfer[at + 1] & OVERRUN_OR_FRAMING) !== 0;
    parts.push(transfer.subarray(at + STATUS_BYTES, at + packetBytes));
  }
  return { bytes: Buffer.concat(parts), hasError };
}
