export * from './flow/bitstream.ts';
export * from './flow/profile.ts';
export * from './overlay/description.ts';
export * from './overlay/design.ts';
export * from './overlay/link.ts';
export type { Design } from './overlay/verilog-text.ts';
export { compileDesign } from './simulator/cache.ts';
export { Simulation } from './simulator/simulation.ts';
export * from './simulator/virtual-board.ts';
