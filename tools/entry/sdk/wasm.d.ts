export * from '@stripline/core/wasm';
