import { extname } from 'node:path';
import { groupBy, remember } from '../collections.ts';
import { type DataKind, kindsIn } from '../data/kind.ts';
import { inputError } from '../errors.ts';
import type { Format } from '../sdk/format.ts';

export interface Writer {
  readonly format: Format;
  /** Empty for a folder. */
  readonly extension: string;
}

const indexes = new WeakMap<readonly Format[], FormatIndex>();

/** The loaded formats, by the kinds that they hold and by the names that choose them. */
export class FormatIndex {
  readonly optionNames: readonly string[];
  readonly #byKind: ReadonlyMap<string, Format[]>;
  readonly #writers = new Map<string, Writer[]>();

  private constructor(formats: readonly Format[]) {
    const names = formats.flatMap(({ options }) => Object.keys(options?.shape ?? {}));
    this.optionNames = [...new Set(names)];
    this.#byKind = groupBy(formats, ({ kind }) => kind.name);
  }

  static of(formats: readonly Format[]): FormatIndex {
    return remember(indexes, formats, () => new FormatIndex(formats));
  }

  /** The formats of a kind that have an ability. */
  ableTo(ability: keyof Format, kind: DataKind): Format[] {
    const formats = kindsIn(kind).flatMap(({ name }) => this.#byKind.get(name) ?? []);
    return formats.filter((format) => ability in format);
  }

  findWriter(name: string, kind: DataKind): Writer | undefined {
    const lowerCase = name.toLowerCase();
    const named = this.#writersOf(kind).find(({ extension }) => lowerCase.endsWith(extension));
    if (named) return named;
    const [format] = this.ableTo('ownsEntry', kind);
    const isFolderName = extname(name) === '' || /[\\/]$/.test(name);
    return format && isFolderName ? { format, extension: '' } : undefined;
  }

  writerOf(name: string, kind: DataKind): Writer {
    const writer = this.findWriter(name, kind);
    if (writer) return writer;
    const extensions = [...new Set(this.#writersOf(kind).map(({ extension }) => extension))];
    const folder = this.findWriter('/', kind) ? 'with / for a folder, or ' : '';
    const message = `The name ${name} does not say which ${kind.name} format to write.`;
    const hint = `End it ${folder}with one of ${extensions.toSorted().join(' ')}`;
    throw inputError('unsupported-format', message, hint);
  }

  /** The longest extension first, so that `.nii.gz` wins over `.gz`. */
  #writersOf(kind: DataKind): Writer[] {
    return remember(this.#writers, kind.name, () =>
      this.ableTo('write', kind)
        .flatMap((format) => format.extensions.map((extension) => ({ format, extension })))
        .toSorted((a, b) => b.extension.length - a.extension.length),
    );
  }
}
