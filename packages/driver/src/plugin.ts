import { defineBackend, definePlugin, type Plugin, type Refusal } from '@stripline/core/sdk';
import type { BoardBackend } from './backend.ts';
import type { PortOpener } from './transports/transport.ts';

export type { BoardReport } from './backend.ts';
export type * from './transports/transport.ts';

const NO_BOARD: Refusal = {
  reason: 'no board is attached',
  hint: 'Name one with --board <port>, or try the virtual one with --board sim.',
};

/** Opens a serial port in this process. */
export const openPortDirectly: PortOpener = async (path, listener) =>
  (await import('./transports/serial.ts')).openSerialPort(path, listener);

/** The `board` back end. A job that names no board loads none of the driver. */
export function createBoardPlugin(openPort: PortOpener = openPortDirectly): Plugin {
  let loading: Promise<BoardBackend> | undefined;
  const driver = (): Promise<BoardBackend> =>
    (loading ??= import('./backend.ts').then((module) => new module.BoardBackend(openPort)));

  const board = defineBackend({
    name: 'board',
    preference: 20,
    async offerGraph(task, context) {
      const name = context.options.board;
      return name === undefined ? NO_BOARD : (await driver()).offerGraph(name, task, context);
    },
    async offerKernel(kernel, input, context) {
      const name = context.options.board;
      return name === undefined
        ? NO_BOARD
        : (await driver()).offerKernel(name, kernel, input, context);
    },
    close: async () => (await loading)?.close(),
  });
  return definePlugin({ name: 'boards', apiVersion: 1, backends: [board] });
}
