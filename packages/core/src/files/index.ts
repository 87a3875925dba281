export * from './atomic.ts';
export * from './checksum.ts';
export * from './errors.ts';
export * from './folders.ts';
