import { checkPlugin, type RegisteredOperation, type Registry } from '@stripline/core';
import {
  asStriplineError,
  inputError,
  messageOf,
  type StriplineError,
} from '@stripline/core/errors';
import { type Operation, type Plugin, remember } from '@stripline/core/sdk';
import type { Scope } from './contract.ts';

const SOURCE_FILE = /\.[cm]?[jt]s$/;

function loadError(name: string, thrown: unknown): StriplineError {
  const cause = messageOf(thrown)
    .split('\n')
    .slice(0, 2)
    .join(' ')
    .replace(/[.\s]+$/, '');
  return inputError('plugin-failed', `${name} did not load: ${cause}.`, 'Mend it, and try again.');
}

/** A lone operation is a plugin of its own name. */
function asPlugin(exported: unknown): Plugin {
  const { name, run } = Object(exported) as Partial<Operation>;
  return checkPlugin(run ? { name, apiVersion: 1, operations: [exported] } : exported);
}

let isUserCodeLoaded = false;

export function hasLoadedUserCode(): boolean {
  return isUserCodeLoaded;
}

async function loadPlugin(name: string, folder: string): Promise<Plugin> {
  isUserCodeLoaded = true;
  const { loadDefaultExport } = await import('./load-module.ts');
  return asPlugin(await loadDefaultExport(name, folder));
}

/** The operations open to one client: the built-in ones, its plugins', and its loose files'. */
export class Catalogue {
  readonly registry: Registry;
  /** A plugin that fails to load is only a warning, until something needs it. */
  readonly warnings: readonly string[];
  readonly #folder: string;
  readonly #files = new Map<string, Promise<RegisteredOperation>>();

  private constructor(registry: Registry, warnings: readonly string[], folder: string) {
    this.registry = registry;
    this.warnings = warnings;
    this.#folder = folder;
  }

  static async load(builtIn: Registry, { plugins, folder }: Scope): Promise<Catalogue> {
    const warnings: string[] = [];
    let registry = builtIn;
    for (const name of new Set(plugins)) {
      try {
        registry = registry.with(await loadPlugin(name, folder));
      } catch (error) {
        warnings.push(loadError(name, error).message);
      }
    }
    return new Catalogue(registry, warnings, folder);
  }

  /** Finds an operation by its name, or by the file that exports it. */
  async find(name: string): Promise<RegisteredOperation> {
    if (SOURCE_FILE.test(name)) return remember(this.#files, name, () => this.#fromFile(name));
    try {
      return this.registry.operation(name);
    } catch (thrown) {
      const { code, message, hint } = asStriplineError(thrown);
      throw inputError(code, [message, ...this.warnings].join(' '), hint);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.registry.backends.map(async (backend) => backend.close?.()));
  }

  async #fromFile(name: string): Promise<RegisteredOperation> {
    const plugin = await loadPlugin(name, this.#folder).catch((error: unknown) => {
      this.#files.delete(name);
      throw loadError(name, error);
    });
    const { operations = [] } = plugin;
    if (operations.length === 1) return { plugin: plugin.name, operation: operations[0] };
    const message = `${name} is a plugin with ${operations.length} operations.`;
    throw inputError('ambiguous-op', message, `Name one, and add --plugin ${name}.`);
  }
}
