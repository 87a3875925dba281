// An FTDI chip as node-usb shows it, in front of a board's pins. Time here is the simulation's own, and
// stands still while the host computes. It is as strict as the real thing about how it is used.

import assert from 'node:assert/strict';
import { Devices } from '@stripline/driver';
import { createBoardPlugin } from '@stripline/driver/plugin';

const CHIPS = {
  FT2232H: { productId: 0x6010, packetBytes: 512, bufferBytes: 4096, channel: 1 },
  FT232H: { productId: 0x6014, packetBytes: 512, bufferBytes: 1024, channel: 0 },
  FT231X: { productId: 0x6015, packetBytes: 64, bufferBytes: 512, channel: 0 },
};
const SLICE_MICROSECONDS = 250;
const EIGHTHS_BY_CODE = [0, 4, 2, 1, 3, 5, 6, 7];
const [OVERRUN, FRAMING_ERROR] = [0x02, 0x08];

function baudOf(value, index, isHighSpeed) {
  const high = isHighSpeed ? index >> 8 : index;
  const divisor = (value & 0x3fff) + EIGHTHS_BY_CODE[(value >> 14) | ((high & 1) << 2)] / 8;
  return (high & 2 ? 12e6 : 3e6) / ([1, 1.5][divisor] ?? divisor);
}

export class FtdiModel {
  vendorId = 0x0403;
  productName = 'Model';
  serialNumber = 'MODEL1';
  bus = '1';
  address = 7;
  ports = [2];

  /** What the driver has set. */
  baud = 9600;
  latencyMs = 16;
  bitMode = 0;
  hasKernelDriver = true;
  /** What the model has seen. `taken` has the time, in microseconds, of each slice's bytes to the board. */
  requests = [];
  taken = [];
  faults = 0;
  isPlugged = true;

  #chip;
  #pins;
  #options;
  #isClaimed = false;
  #now = 0;
  #lastPacketAt = 0;
  #errors = 0;
  #toBoard = Buffer.alloc(0);
  #toHost = Buffer.alloc(0);
  #onTheirWay = [];
  #reader;
  #writer;

  /**
   * Options: `speed`, its clock against the board's; `stuckLatencyMs`, a timer that cannot be set;
   * `hostDelayMs`; and `spoil(bytes, baud)`, the cable's effect on what reaches the host.
   */
  constructor(chip, pins, options = {}) {
    this.#chip = CHIPS[chip];
    this.productId = this.#chip.productId;
    this.#pins = pins;
    this.#options = options;
    void this.#run();
  }

  /** The board back end, on a machine where only this is attached. */
  plugin(pollMs) {
    const devices = new Devices({
      serialPorts: async () => [],
      usbDevices: async () => (this.isPlugged ? [this] : []),
    });
    return createBoardPlugin(
      async (port, listener) => ({ ...(await devices.open(port, listener)), pollMs }),
      devices,
    );
  }

  unplug() {
    this.isPlugged = false;
    this.#pins.stop();
    for (const waiter of [this.#reader, this.#writer]) {
      waiter?.reject(new Error('device disconnected'));
    }
  }

  async open() {}
  async close() {}

  async detachKernelDriver(number) {
    assert.equal(number, this.#chip.channel);
    this.hasKernelDriver = false;
  }

  async attachKernelDriver() {
    assert(!this.#isClaimed);
    this.hasKernelDriver = true;
  }

  async claimInterface(number) {
    assert(number === this.#chip.channel && !this.hasKernelDriver, 'the interface is busy');
    this.#isClaimed = true;
  }

  async releaseInterface() {
    this.#isClaimed = false;
  }

  async controlTransferOut({ requestType, recipient, request, value, index }, data) {
    assert(data instanceof Uint8Array && requestType === 'vendor' && recipient === 'device');
    const isHighSpeed = this.#chip.packetBytes === 512;
    if (request !== 0x03 || isHighSpeed) assert.equal(index & 0xff, this.#chip.channel + 1);
    this.requests.push([request, value]);
    if (request === 0x00 && value !== 2) this.#toBoard = Buffer.alloc(0);
    if (request === 0x00 && value !== 1) [this.#toHost, this.#onTheirWay] = [Buffer.alloc(0), []];
    if (request === 0x03) this.baud = baudOf(value, index, isHighSpeed);
    if (request === 0x09) this.latencyMs = value;
    if (request === 0x0b) this.bitMode = value >> 8;
  }

  async transferIn(endpoint, length) {
    assert(
      this.isPlugged && this.#isClaimed && !this.#reader && endpoint === 2 * this.#chip.channel + 1,
    );
    return new Promise((resolve, reject) => (this.#reader = { resolve, reject, length }));
  }

  async transferOut(endpoint, data) {
    assert(
      this.isPlugged && this.#isClaimed && !this.#writer && endpoint === 2 * this.#chip.channel + 2,
    );
    this.#toBoard = Buffer.concat([this.#toBoard, data]);
    return new Promise((resolve, reject) => (this.#writer = { resolve, reject }));
  }

  async #run() {
    const { speed = 1, spoil = (bytes) => bytes } = this.#options;
    for (;;) {
      const isFifo = this.productId === CHIPS.FT232H.productId;
      const rate = isFifo ? Number(this.bitMode === 0x40) : this.baud * speed;
      const room = this.#chip.bufferBytes - this.#toHost.length;
      const slice = await this.#pins.advance({
        microseconds: SLICE_MICROSECONDS,
        rate,
        room,
        waiting: this.#toBoard,
      });
      if (!slice) return;
      this.#now += SLICE_MICROSECONDS;
      this.faults += slice.faults;
      this.#errors |=
        (slice.faults ? FRAMING_ERROR : 0) | (slice.heard.length > room ? OVERRUN : 0);
      if (slice.taken > 0) this.taken.push({ at: this.#now, bytes: slice.taken });
      this.#toBoard = this.#toBoard.subarray(slice.taken);
      this.#toHost = Buffer.concat([this.#toHost, spoil(slice.heard.subarray(0, room), this.baud)]);
      this.#serveHost();
    }
  }

  #serveHost() {
    if (this.#writer && this.#toBoard.length <= this.#chip.bufferBytes) {
      this.#writer.resolve({ status: 'ok' });
      this.#writer = undefined;
    }
    if (!this.#reader) return;
    const packets = this.#nextPackets();
    if (packets.length > 0) {
      this.#onTheirWay.push({ at: this.#now + 1000 * (this.#options.hostDelayMs ?? 0), packets });
    }
    const due = this.#onTheirWay
      .filter(({ at }) => at <= this.#now)
      .flatMap((each) => each.packets);
    // A transfer ends only at a short packet, or when it is full.
    const end = due.findIndex(
      (packet, count) =>
        packet.length < this.#chip.packetBytes ||
        (count + 1) * packet.length >= this.#reader.length,
    );
    if (end < 0) return;
    const transfer = Uint8Array.from(Buffer.concat(due.slice(0, end + 1)));
    this.#onTheirWay = [
      { at: 0, packets: due.slice(end + 1) },
      ...this.#onTheirWay.filter(({ at }) => at > this.#now),
    ];
    this.#reader.resolve({ data: new DataView(transfer.buffer) });
    this.#reader = undefined;
  }

  /** Full packets leave at once. The rest waits for the latency timer, and may be status alone. */
  #nextPackets() {
    const payload = this.#chip.packetBytes - 2;
    const waitedMs = () => (this.#now - this.#lastPacketAt) / 1000;
    const packets = [];
    while (
      this.#toHost.length >= payload ||
      waitedMs() >= (this.#options.stuckLatencyMs ?? this.latencyMs)
    ) {
      packets.push(
        Buffer.concat([
          Uint8Array.of(0x31, 0x60 | this.#errors),
          this.#toHost.subarray(0, payload),
        ]),
      );
      this.#toHost = this.#toHost.subarray(payload);
      this.#errors = 0;
      this.#lastPacketAt = this.#now;
    }
    return packets;
  }
}
