// Command lines, for the programs that host plugins. It loads nothing heavy, and runs in a browser.

export * from './parse.ts';
export * from './summary.ts';
export * from './words.ts';
