import { chmod } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type DataKind, framesKind, previewKind } from '../data/kind.ts';
import { STREAM_CLOSED } from '../data/streams.ts';
import { inputError, systemCodeOf } from '../errors.ts';
import { secureDraft } from '../files/draft-policy.ts';
import { withDrafts, writeError } from '../files/index.ts';
import type { Format, Source } from '../sdk/format.ts';
import { FormatIndex, type Writer } from './format-index.ts';
import { parseParameters, unknownParameter } from './parameters.ts';
import { openSource } from './source.ts';
import { checkSparesInputs, locateTarget, type Location, publish } from './targets.ts';

const CLIP_KINDS = new Set([framesKind.name, previewKind.name]);

export interface StorageSettings {
  readonly formats: readonly Format[];
  /** Relative names resolve here: the user's folder, which need not be this process's. */
  readonly folder: string;
  /** Values for the formats' own options. */
  readonly options: Readonly<Record<string, unknown>>;
  /** A job that has been cancelled writes nothing. */
  readonly signal?: AbortSignal;
  warn(message: string): void;
}

export interface PendingWrite {
  readonly name: string;
  readonly kind: DataKind;
  readonly value: unknown;
}

/** When one of several streams fails it stops the others, so their errors are not the cause. */
function throwCause(results: readonly PromiseSettledResult<void>[]): void {
  const errors = results.flatMap((each): unknown[] =>
    each.status === 'rejected' ? [each.reason] : [],
  );
  if (errors.length === 0) return;
  throw errors.find((error) => systemCodeOf(error) !== STREAM_CLOSED) ?? errors[0];
}

/** Reads and writes the user's files through the loaded formats. */
export class Storage {
  readonly #settings: StorageSettings;
  readonly #formats: FormatIndex;

  constructor(settings: StorageSettings) {
    this.#settings = settings;
    this.#formats = FormatIndex.of(settings.formats);
    const known = this.#formats.optionNames;
    const unknown = Object.keys(settings.options).find((name) => !known.includes(name));
    if (unknown) throw unknownParameter('Reading and writing', unknown, known);
  }

  async read<Value>(name: string, kind: DataKind<Value>): Promise<Value> {
    const source = await this.#open(name);
    const readers = this.#formats.ableTo('read', kind);
    const format = readers.find((each) => each.recognises?.(source));
    if (format?.read) return (await format.read(source, this.#optionsOf(format))) as Value;
    const cause = source.isFolder ? 'is a folder' : `is not in a known ${kind.name} format`;
    const choices = readers.map((each) => each.name).toSorted();
    const advice = readers.map((each) => each.advise?.(source)).find(Boolean);
    throw inputError(
      'unsupported-format',
      `${name} ${cause}.`,
      advice ?? `Give one of ${choices.join(', ')}.`,
    );
  }

  /** Whether a format of this kind recognises the file. */
  async canRead(name: string, kind: DataKind): Promise<boolean> {
    const source = await this.#open(name).catch(() => undefined);
    const formats = this.#formats.ableTo('recognises', kind);
    return source !== undefined && formats.some((each) => each.recognises?.(source));
  }

  /** Whether the name chooses a format of this kind. */
  canWrite(name: string, kind: DataKind): boolean {
    return this.#formats.findWriter(name, kind) !== undefined;
  }

  /** The extensions of the formats that can read, or write, this kind. */
  extensionsOf(kind: DataKind, ability: 'read' | 'write'): string[] {
    return this.#formats.ableTo(ability, kind).flatMap(({ extensions }) => extensions);
  }

  /**
   * Fails now if `name` could not be written, so that no work is lost later. A clip may not replace
   * any of `inputs`.
   */
  async checkTarget(name: string, kind: DataKind, inputs: readonly string[] = []): Promise<void> {
    const { format } = this.#formats.writerOf(name, kind);
    this.#optionsOf(format);
    if (CLIP_KINDS.has(format.kind.name)) {
      checkSparesInputs(name, inputs, this.#settings.folder);
    }
    this.#locate(name, kind);
  }

  /** The name of the format that a file's name chooses. */
  formatFor(name: string, kind: DataKind): string {
    return this.#formats.writerOf(name, kind).format.name;
  }

  /** Writes every file in full before any takes its name. Returns their absolute paths. */
  async write(writes: readonly PendingWrite[]): Promise<string[]> {
    const { folder, signal } = this.#settings;
    const targets = writes.map(({ name, kind }) => this.#locate(name, kind));
    // All at once, since streams may come from one pass over their input.
    const eachFile = async (step: (index: number) => Promise<void>): Promise<void> => {
      const steps = writes.map(({ name }, index) =>
        step(index).catch((error: unknown) => Promise.reject(writeError(name, error))),
      );
      throwCause(await Promise.allSettled(steps));
    };
    await withDrafts(
      targets.map(({ path }) => path),
      async (drafts) => {
        await eachFile(async (index) => {
          const { mode } = targets[index];
          const { extension } = await this.#encode(writes[index], drafts[index]);
          await secureDraft(drafts[index], extension === '');
          if (mode !== undefined) await chmod(drafts[index], mode);
        });
        signal?.throwIfAborted();
        // A long job leaves time for other files to arrive in a folder that is to be replaced.
        const latest = writes.map(({ name, kind }) => this.#locate(name, kind));
        await eachFile((index) => this.#publish(writes[index].name, drafts[index], latest[index]));
      },
    );
    return writes.map(({ name }) => resolve(folder, name));
  }

  #locate(name: string, kind: DataKind): Location {
    return locateTarget(name, this.#settings.folder, this.#formats.writerOf(name, kind).format);
  }

  /** A user's own numbered frames look like an earlier output, so their loss is never silent. */
  async #publish(name: string, draft: string, location: Location): Promise<void> {
    await publish(draft, location);
    const count = location.replacedEntries;
    if (!count) return;
    this.#settings.warn(
      `Replaced the ${count === 1 ? 'frame' : `${count} frames`} that ${name} held.`,
    );
  }

  async #encode({ name, kind, value }: PendingWrite, path: string): Promise<Writer> {
    const own = kind.alternatives?.find((each) => each.findFault(value) === undefined);
    const { format, extension } = this.#formats.writerOf(name, own ?? kind);
    const target = { path, name, extension, warn: (text: string) => this.#settings.warn(text) };
    await format.write?.(value, target, this.#optionsOf(format));
    return { format, extension };
  }

  #open(name: string): Promise<Source> {
    return openSource(name, this.#settings.folder, (text) => this.#settings.warn(text));
  }

  #optionsOf({ name, options }: Format): Record<string, unknown> {
    if (!options) return {};
    const own = Object.entries(this.#settings.options).filter(([key]) => key in options.shape);
    const hint = '"stripline run copy --help" describes the file options.';
    return parseParameters(name, options, Object.fromEntries(own), hint);
  }
}
