// A direct encoder for WebAssembly, shared by the CPU back end and the netlist simulator.

export type { Code } from './encoding.ts';
export * from './instructions.ts';
export * from './module.ts';
export * from './runtime.ts';
