// The vector IR: one source for WebAssembly SIMD and for native code.

export * from './builder.ts';
export * from './program.ts';
