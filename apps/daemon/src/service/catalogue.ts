import { Job, type RegisteredOperation, Registry, summarise } from '@stripline/core';
import { asStriplineError, inputError, type StriplineError } from '@stripline/core/errors';
import { RecentCache } from '@stripline/core/sdk';
import { locate } from '../plugins/find.ts';
import { causeOf, loadPlugin } from '../plugins/loaded.ts';
import { type Member, memberNamed, needsOf, type Roster, takeRoster } from '../plugins/roster.ts';
import { SOURCE_FILE } from '../plugins/stamp.ts';
import type { Afresh } from '../plugins/vet.ts';
import { buildChain } from './chain/build.ts';
import { isChain } from './chain/links.ts';
import type { Scope } from './contract.ts';

function loadError(name: string, cause: string): StriplineError {
  return inputError('plugin-failed', `${name} did not load: ${cause}.`, 'Mend it, and try again.');
}

function hasOperation({ profile }: Member, name: string): boolean {
  return profile?.ops.some((op) => [op.name, `${profile.name}/${op.name}`].includes(name)) ?? false;
}

/**
 * The operations open to one client: the built-in ones, its plugins', and its loose files'. A plugin
 * that has only operations is loaded when one of them is asked for.
 */
export class Catalogue {
  /** Of the plugins loaded so far, so read it after `find`. */
  registry: Registry;
  roster: Roster;
  readonly #builtIn: Registry;
  readonly #scope: Scope;
  readonly #loading = new Map<string, Promise<void>>();
  readonly #made = new RecentCache<string, RegisteredOperation>(256);

  private constructor(builtIn: Registry, scope: Scope, roster: Roster) {
    const isIn = ({ name }: { name: string }): boolean =>
      memberNamed(roster.members, name)?.origin === 'built-in';
    const { plugins } = builtIn;
    this.registry = plugins.every(isIn) ? builtIn : Registry.of(plugins.filter(isIn));
    this.roster = roster;
    this.#builtIn = builtIn;
    this.#scope = scope;
  }

  static async load(builtIn: Registry, scope: Scope, afresh: Afresh = 'none'): Promise<Catalogue> {
    const catalogue = new Catalogue(
      builtIn,
      scope,
      await takeRoster(builtIn.plugins, scope, afresh),
    );
    await catalogue.#admit(({ profile }) => profile?.servesAll);
    return catalogue;
  }

  /** A plugin that fails to load is only a warning, until something needs it. */
  get warnings(): string[] {
    return this.roster.members.flatMap(({ label, error }) =>
      error === undefined ? [] : loadError(label, error).message,
    );
  }

  /** Finds an operation by its name, or by the file that exports it, or makes it from a chain. */
  async find(name: string): Promise<RegisteredOperation> {
    const known = this.#made.get(name);
    if (known) return known;
    const entry = await this.#make(name);
    this.#made.set(name, entry);
    return entry;
  }

  async findAll(): Promise<readonly RegisteredOperation[]> {
    await this.#admit(() => true);
    return this.registry.operations;
  }

  /** What seems a user's mistake may come from a plugin that failed to load, so it names those. */
  withFailures(thrown: unknown): unknown {
    const { kind, code, message, hint } = asStriplineError(thrown);
    if (kind !== 'input' || this.warnings.length === 0) return thrown;
    return inputError(code, [message, ...this.warnings].join(' '), hint);
  }

  async close(): Promise<void> {
    await Promise.all(this.registry.backends.map(async (backend) => backend.close?.()));
  }

  /** Loads the plugins that are wanted, and all that those need. */
  async #admit(isWanted: (member: Member) => boolean | undefined): Promise<void> {
    const { members } = this.roster;
    const wanted = new Set(members.filter(isWanted));
    for (const member of wanted) {
      for (const name of needsOf(member)) wanted.add(memberNamed(members, name) ?? member);
      const { entry, error } = member;
      if (entry === undefined || error !== undefined) continue;
      if (!this.#loading.has(entry)) this.#loading.set(entry, this.#load(member, entry));
      await this.#loading.get(entry);
    }
  }

  async #load(member: Member, entry: string): Promise<void> {
    try {
      const plugin = await loadPlugin(entry);
      this.registry = this.registry.with(plugin);
    } catch (error) {
      member.error = causeOf(error);
      this.#loading.delete(entry);
    }
  }

  #make(name: string): Promise<RegisteredOperation> {
    if (isChain(name)) return this.#fromChain(name);
    return SOURCE_FILE.test(name) ? this.#fromFile(name) : this.#byName(name);
  }

  async #byName(name: string): Promise<RegisteredOperation> {
    const isOffered = (member: Member): boolean =>
      member.error === undefined && hasOperation(member, name);
    if (this.roster.members.some(isOffered)) await this.#admit(isOffered);
    else await this.#lookAgain();
    try {
      return this.registry.operation(name);
    } catch (thrown) {
      throw this.withFailures(thrown);
    }
  }

  /** A plugin that failed before may load now, and any may have the name that was meant. */
  async #lookAgain(): Promise<void> {
    if (this.warnings.length > 0) {
      this.roster = await takeRoster(this.#builtIn.plugins, this.#scope, 'failures');
    }
    await this.findAll();
  }

  async #fromChain(text: string): Promise<RegisteredOperation> {
    const operation = await buildChain(text, {
      find: (name) => (isChain(name) ? this.#fromFile(name) : this.find(name)),
      summarise: (entry) => summarise(entry, this.registry),
      job: new Job(this.registry, { folder: this.#scope.folder }),
    });
    return { plugin: 'chain', operation };
  }

  async #fromFile(name: string): Promise<RegisteredOperation> {
    if (this.#scope.confinedTo !== undefined) {
      const hint = 'Add it with "stripline plugin add", and name its op.';
      throw inputError('forbidden', 'A request on the port cannot load a file of code.', hint);
    }
    const { entry, fault = '' } = locate(name, this.#scope.folder);
    if (entry === undefined) throw loadError(name, fault);
    const plugin = await loadPlugin(entry).catch((error: unknown) => {
      throw loadError(name, causeOf(error));
    });
    const { operations = [] } = plugin;
    if (operations.length !== 1) {
      const message = `${name} is a plugin with ${operations.length} operations.`;
      throw inputError('ambiguous-op', message, `Name one, and add --plugin ${name}.`);
    }
    const [operation] = operations;
    await this.#admit(({ profile }) => profile && operation.needs.includes(profile.name));
    return { plugin: plugin.name, operation };
  }
}
