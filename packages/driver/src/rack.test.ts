import { fileURLToPath } from 'node:url';
import { loadProfile } from '@stripline/hdl';
import overlay from '@stripline/hdl/plugin';
import { expect, onTestFinished, test, vi } from 'vitest';
import { berthsOf } from './berths.ts';
import { Rack } from './rack.ts';
import { simulator } from './transports/simulator.ts';

test('a silent board is left alone for a while, but only until it has answered', async () => {
  const loaded = await simulatorOnStandby();
  const silent = { pollMs: 20, write() {}, async close() {} };
  const openPort = vi.fn(async () => silent);
  const rack = new Rack(openPort);
  onTestFinished(() => rack.close());
  const use = (isOptional) =>
    rack.use({ name: 'left', port: 'left' }, { isOptional }, (board) => board.name);

  await expect(use(true)).rejects.toMatchObject({ code: 'not-a-board' });
  await expect(use(true)).rejects.toMatchObject({ code: 'not-a-board' });
  expect(openPort).toHaveBeenCalledOnce();

  openPort.mockImplementation(async (_port, listener) => loaded(listener));
  await use(false);
  await rack.close();
  expect(await use(true)).toBe('left');
});

/** It is compiled and running already, so that opening it takes no time. */
async function simulatorOnStandby() {
  let current;
  const connect = simulator(loadProfile(), overlay.engines);
  const board = await connect({ onData: (bytes) => current?.onData(bytes), onEnd() {} });
  onTestFinished(() => board.close());
  return (listener) => {
    current = listener;
    return { ...board, async close() {} };
  };
}

test("a virtual board's path that leads through a file is the user's mistake", async () => {
  const path = `${fileURLToPath(import.meta.url)}/core`;
  await expect(berthsOf(`sim:${path}`)).rejects.toMatchObject({ code: 'unknown-profile' });
});
