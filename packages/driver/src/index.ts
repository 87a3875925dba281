export * from './board.ts';
export * from './transports/serial.ts';
export * from './transports/simulator.ts';
export type * from './transports/transport.ts';
