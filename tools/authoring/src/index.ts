// `stripline/testing`: for the tests of plugins, ours and others'.

export * from './bench.ts';
export * from './places.ts';
export * from './random-pipeline.ts';
export * from './random.ts';
