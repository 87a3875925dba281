import { setTimeout as sleep } from 'node:timers/promises';
import { asStriplineError } from '@stripline/core/errors';
import { inputError, unavailableError } from '@stripline/core/sdk';
import { encodeDescription } from '@stripline/hdl';
import type { Berth } from '../berths.ts';
import type { Devices } from '../devices/devices.ts';
import { type Identity, parsePortName } from '../devices/identity.ts';
import type { Rack } from '../rack.ts';
import { BRIDGES, interfaceOf } from '../transports/ftdi-protocol.ts';
import { findFirmware, findLoader, load } from './loader.ts';

const RETURN_DEADLINE_MS = 3000;
const LOOK_EVERY_MS = 100;
const NOT_BACK_YET = ['not-attached', 'port-unavailable', 'usb-unavailable'];

export interface FlashRequest {
  /** A build's folder, or a bitstream. */
  readonly build: string;
  /** The port of the bridge that loads the FPGA, where that is not the link's own. */
  readonly via?: string;
  /** The board's name in openFPGALoader, if the build does not say. */
  readonly loader?: string;
  /** Write to flash memory, so that it outlasts the power. */
  readonly permanent?: boolean;
  onStep?(step: string): void;
}

/** Tries until it works, for as long as a port may take to come back and be given its permissions. */
async function patiently<Result>(attempt: () => Promise<Result>): Promise<Result> {
  const deadline = performance.now() + RETURN_DEADLINE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      const isEarly = NOT_BACK_YET.includes(asStriplineError(error).code);
      if (!isEarly || performance.now() > deadline) throw error;
      await sleep(LOOK_EVERY_MS);
    }
  }
}

/** A loader takes the bridge from the kernel's serial driver, and does not always give it back. */
async function reattach(devices: Devices, { socket }: Identity): Promise<void> {
  const found = (await devices.bridges().catch(() => [])).find((each) => each.socket === socket);
  if (!found) return;
  const { device, bridge } = found;
  await device.open();
  await device.attachKernelDriver(interfaceOf(bridge.usual)).catch(() => {});
  await device.close();
}

async function loadingBridge(devices: Devices, port: string): Promise<Identity> {
  const device = await devices.identify(port);
  if (!device) {
    const hint = 'Name a port from "stripline board list".';
    throw inputError('not-usb', `${port} is not on USB, so it cannot be loaded.`, hint);
  }
  const name = parsePortName(port);
  if (name?.route === 'usb' && (name.wiring ?? BRIDGES[device.productId]?.usual) === 'fifo') {
    const hint = "Add --via with the port of the board's own USB socket.";
    throw inputError('bad-usage', `${port} is a FIFO module, which cannot load the FPGA.`, hint);
  }
  if (device.address) return device;
  // Some of the loader's drivers ignore a serial number, and take the first bridge of their kind.
  const alike = (await devices.bridges()).filter(({ productId }) => productId === device.productId);
  if (alike.length === 1) return { ...device, address: alike[0].address };
  const message = `The loader cannot be told which of ${alike.length} such boards is ${port}.`;
  throw unavailableError('port-unavailable', message, 'Leave only that one plugged in.');
}

/** Loads a board, waits for its port, and checks that it runs what was built. Returns the bitstream's path. */
export async function flash(rack: Rack, berth: Berth, request: FlashRequest): Promise<string> {
  const { devices } = rack;
  const { path, description, loader: builtFor } = await findFirmware(request.build);
  const loader = request.loader ?? builtFor;
  if (!loader) {
    const hint = 'Add --loader with its name in "openFPGALoader --list-boards".';
    throw inputError(
      'bad-usage',
      `Nothing says which kind of board ${request.build} is for.`,
      hint,
    );
  }
  findLoader();
  const port = await devices.lastingName(berth.port);
  const via = await devices.lastingName(request.via ?? port);
  const device = await loadingBridge(devices, via);

  // The ULX3S loads and talks through one interface, so the port must be closed, and stay ours.
  const claim = await rack.openPort(await devices.find(via), { onData() {}, onEnd() {} });
  try {
    await (claim.letGo?.() ?? claim.close());
    request.onStep?.('Loading');
    await load(device, { path, loader }, request.permanent ?? false);
    request.onStep?.('Waiting for the port');
    await patiently(() => devices.find(via)).catch(() => reattach(devices, device));
  } finally {
    await claim.close();
  }

  const running = await patiently(() =>
    rack.use({ ...berth, port }, {}, (board) => encodeDescription(board.description)),
  );
  if (!description || running.join() === description.join()) return path;
  const message = `The board on ${berth.name} answers, but not as the overlay that was loaded.`;
  throw unavailableError(
    'load-failed',
    message,
    'Load it again with --permanent, and then cycle its power.',
  );
}
