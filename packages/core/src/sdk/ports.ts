import type { Image } from '../data/image.ts';
import { type DataKind, imageKind } from '../data/kind.ts';

/** An input or output of an operation. */
export interface Port {
  readonly name: string;
  readonly kind: DataKind;
  /** An input that may be left out, or an output that is made only on request. */
  readonly optional: boolean;
  /** An input that takes all the remaining values. */
  readonly repeated: boolean;
}

/** A port in full, or the name of an image port: `'mask?'` is optional, `'views...'` repeated. */
export type PortDeclaration = string | (Pick<Port, 'name'> & Partial<Port>);

type NameOf<Declaration> = Declaration extends `${infer Name}?` | `${infer Name}...`
  ? Name
  : Declaration extends { name: infer Name }
    ? Name
    : Declaration;

type OneValue<Declaration, Default> = Declaration extends { kind: DataKind<infer Value> }
  ? Value
  : Default;

type ValueOf<Declaration, Default> = Declaration extends `${string}...` | { repeated: true }
  ? OneValue<Declaration, Default>[]
  : Declaration extends `${string}?` | { optional: true }
    ? OneValue<Declaration, Default> | undefined
    : OneValue<Declaration, Default>;

/** The values of declared ports, by name. */
export type PortValues<Declarations extends readonly PortDeclaration[], Default = Image> = {
  [Each in Declarations[number] as NameOf<Each> & string]: ValueOf<Each, Default>;
};

export function portOf(declaration: PortDeclaration): Port {
  if (typeof declaration !== 'string') {
    return { kind: imageKind, optional: false, repeated: false, ...declaration };
  }
  return {
    name: declaration.replace(/(\?|\.\.\.)$/, ''),
    kind: imageKind,
    optional: declaration.endsWith('?'),
    repeated: declaration.endsWith('...'),
  };
}

/** The port that takes the value at `position`, if there is one. */
export function portAt(ports: readonly Port[], position: number): Port | undefined {
  return ports[position] ?? ports.slice(-1).find(({ repeated }) => repeated);
}

/** Gives positional values their ports' names. */
export function nameValues<Value>(
  ports: readonly Port[],
  values: readonly Value[],
): Record<string, Value | Value[]> {
  const named: Record<string, Value | Value[]> = {};
  ports.forEach(({ name, repeated }, index) => {
    named[name] = repeated ? values.slice(index) : values[index];
  });
  return named;
}

/** Undoes `nameValues`. */
export function listValues(
  ports: readonly Port[],
  named: Readonly<Record<string, unknown>>,
): unknown[] {
  const values: unknown[] = [];
  for (const { name, repeated } of ports) {
    if (repeated) values.push(...(named[name] as unknown[]));
    else if (named[name] !== undefined) values.push(named[name]);
  }
  return values;
}
