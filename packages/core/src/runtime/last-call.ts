// A loop over frames makes the same call again and again. Checking and planning it afresh each time
// would take half as long as a small filter does.

export type Values = Readonly<Record<string, unknown>>;

/** Whether it holds no object, so that a shallow copy is a whole one. */
export function isFlat(values: Values): boolean {
  return Object.values(values).every((value) => Object(value) !== value);
}

/** What was made of the last values, if they were flat. */
export class LastCall<Result> {
  #names: readonly string[] = [];
  #values: readonly unknown[] = [];
  #result: Result | undefined;

  /** Nothing, unless the values are the same, less any that are `ignored`. */
  recall(values: Values, ignored?: ReadonlySet<string>): Result | undefined {
    let count = 0;
    for (const name in values) {
      if (ignored?.has(name)) continue;
      if (name !== this.#names[count] || values[name] !== this.#values[count++]) return undefined;
    }
    return count === this.#names.length ? this.#result : undefined;
  }

  keep(values: Values, result: Result): Result {
    this.#names = Object.keys(values);
    this.#values = Object.values(values);
    this.#result = isFlat(values) ? result : undefined;
    return result;
  }
}
