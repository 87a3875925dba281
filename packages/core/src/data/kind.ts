import { findImageFault, type Image } from './image.ts';

/** A kind of data that operations exchange and formats store. Kinds are matched by name. */
export interface DataKind<Value = unknown> {
  readonly name: string;
  /** Says why `value` is not of this kind, if it is not. */
  findFault(value: unknown): string | undefined;
  /** Never set. It carries the value's type to the operations that use the kind. */
  readonly valueType?: Value;
}

/** Declares a kind of data, such as a layout or a volume. */
export function defineKind<Value>(kind: DataKind<Value>): DataKind<Value> {
  return kind;
}

/** Images that arrive one at a time, so that memory does not grow with their number. */
export type Frames = AsyncIterable<Image>;

export const imageKind = defineKind<Image>({ name: 'image', findFault: findImageFault });

export const framesKind = defineKind<Frames>({
  name: 'frames',
  findFault: (value) =>
    Symbol.asyncIterator in Object(value) ? undefined : 'it is not an async iterable',
});
