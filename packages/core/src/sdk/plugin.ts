import type { Backend } from './backend.ts';
import type { Engine } from './engine.ts';
import type { Format } from './format.ts';
import type { Operation } from './operation.ts';

/** The version of this SDK. */
export const API_VERSION = 1;

/** A named set of contributions. Keep its module light, and import heavy code on first use. */
export interface Plugin {
  /** In kebab-case. */
  readonly name: string;
  readonly apiVersion: typeof API_VERSION;
  readonly operations?: readonly Operation[];
  readonly formats?: readonly Format[];
  readonly backends?: readonly Backend[];
  readonly engines?: readonly Engine[];
}

/** Declares a plugin. Make it the default export of its module. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}
