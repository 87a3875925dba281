import { Container, type ServiceIdentifier } from 'inversify';
import { inputError } from '../errors.ts';
import type { Backend } from '../sdk/backend.ts';
import type { Engine } from '../sdk/engine.ts';
import type { Format } from '../sdk/format.ts';
import type { Operation } from '../sdk/operation.ts';
import type { Plugin } from '../sdk/plugin.ts';
import { nearestName } from '../text.ts';
import { referenceBackend } from './reference-backend.ts';

export interface RegisteredOperation {
  readonly plugin: string;
  readonly operation: Operation;
}

const PLUGIN: ServiceIdentifier<Plugin> = Symbol('plugin');
const OPERATION: ServiceIdentifier<RegisteredOperation> = Symbol('operation');
const FORMAT: ServiceIdentifier<Format> = Symbol('format');
const BACKEND: ServiceIdentifier<Backend> = Symbol('backend');
const ENGINE: ServiceIdentifier<Engine> = Symbol('engine');

function qualifiedName({ plugin, operation }: RegisteredOperation): string {
  return `${plugin}/${operation.name}`;
}

/** What a set of plugins contributes. It never changes; `with` gives a larger one. */
export class Registry {
  readonly plugins: readonly Plugin[];
  readonly operations: readonly RegisteredOperation[];
  readonly formats: readonly Format[];
  readonly backends: readonly Backend[];
  readonly engines: readonly Engine[];
  readonly #container: Container;

  private constructor(container: Container) {
    const all = <Item>(point: ServiceIdentifier<Item>): Item[] =>
      container.getAll(point, { chained: true, optional: true });
    this.#container = container;
    this.plugins = all(PLUGIN);
    this.operations = all(OPERATION);
    this.formats = all(FORMAT);
    this.backends = all(BACKEND);
    this.engines = all(ENGINE);
  }

  static of(plugins: readonly Plugin[]): Registry {
    const root = new Container();
    root.bind(BACKEND).toConstantValue(referenceBackend);
    return plugins.reduce((registry, plugin) => registry.with(plugin), new Registry(root));
  }

  /** This registry and one more plugin, in a child container, so that this one is not affected. */
  with(plugin: Plugin): Registry {
    const child = new Container({ parent: this.#container });
    const contribute = <Item>(point: ServiceIdentifier<Item>, items: readonly Item[]): void => {
      for (const item of items) child.bind(point).toConstantValue(item);
    };
    const { operations = [], formats = [], backends = [], engines = [] } = plugin;
    this.#refuseClash('plugin', [plugin], this.plugins);
    this.#refuseClash('back end', backends, this.backends);
    this.#refuseClash('engine', engines, this.engines);
    contribute(PLUGIN, [plugin]);
    contribute(
      OPERATION,
      operations.map((operation) => ({ plugin: plugin.name, operation })),
    );
    contribute(FORMAT, formats);
    contribute(BACKEND, backends);
    contribute(ENGINE, engines);
    return new Registry(child);
  }

  /** Finds an operation by `name` or `plugin/name`. */
  operation(name: string): RegisteredOperation {
    const matches = this.operations.filter((entry) =>
      name.includes('/') ? qualifiedName(entry) === name : entry.operation.name === name,
    );
    if (matches.length === 1) return this.#checkNeeds(matches[0]);
    if (matches.length > 1) {
      const choices = matches.map(qualifiedName).toSorted().join(' or ');
      throw inputError(
        'ambiguous-op',
        `Several plugins have an op "${name}".`,
        `Write ${choices}.`,
      );
    }
    const names = this.operations.flatMap((entry) => [entry.operation.name, qualifiedName(entry)]);
    const nearest = nearestName(name, names);
    const hint = `${nearest ? `Did you mean "${nearest}"? ` : ''}"stripline ops" lists them all.`;
    throw inputError('unknown-op', `There is no op "${name}".`, hint);
  }

  #checkNeeds(entry: RegisteredOperation): RegisteredOperation {
    const { name, needs } = entry.operation;
    const missing = needs.find((need) => !this.plugins.some((plugin) => plugin.name === need));
    if (missing === undefined) return entry;
    const message = `${name} needs the plugin "${missing}", which is not loaded.`;
    throw inputError('plugin-missing', message, 'Load it with --plugin.');
  }

  #refuseClash(what: string, added: readonly Named[], held: readonly Named[]): void {
    const clash = added.find(({ name }) => held.some((other) => other.name === name));
    if (!clash) return;
    throw inputError(
      'name-taken',
      `the ${what} name "${clash.name}" is taken`,
      'Rename one of them.',
    );
  }
}

interface Named {
  readonly name: string;
}
