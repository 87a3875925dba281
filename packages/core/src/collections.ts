interface Table<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The entry for `key`, made on first use. */
export function remember<Key, Value>(table: Table<Key, Value>, key: Key, make: () => Value): Value {
  const known = table.get(key);
  if (known !== undefined) return known;
  const made = make();
  table.set(key, made);
  return made;
}

/** The entry for a key that the caller knows to be there. */
export function lookUp<Key, Value>(table: Pick<Table<Key, Value>, 'get'>, key: Key): Value {
  const value = table.get(key);
  if (value === undefined) throw new Error('An entry that should be in its table is missing.');
  return value;
}

/** Keys and items both keep the order in which they came. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) remember(groups, keyOf(item), (): Item[] => []).push(item);
  return groups;
}

/** `make(0)` to `make(count - 1)`. */
export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < count; index++) items.push(make(index));
  return items;
}

/** Runs of at most `length` items, in order. */
export function chunksOf<Item>(items: readonly Item[], length: number): Item[][] {
  const count = Math.ceil(items.length / length);
  return times(count, (index) => items.slice(index * length, (index + 1) * length));
}

/** Combines items pairwise, so that the result is as shallow as can be. */
export function foldTree<Item>(items: readonly Item[], combine: (a: Item, b: Item) => Item): Item {
  if (items.length === 1) return items[0];
  const half = items.length >> 1;
  return combine(foldTree(items.slice(0, half), combine), foldTree(items.slice(half), combine));
}

/** A table that forgets its least recently used entry when it is full. */
export class RecentCache<Key, Value> implements Table<Key, Value> {
  readonly #entries = new Map<Key, Value>();
  readonly #capacity: number;
  #newest: Key | undefined;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: Key): Value | undefined {
    const value = this.#entries.get(key);
    if (value !== undefined && key !== this.#newest) this.set(key, value);
    return value;
  }

  set(key: Key, value: Value): void {
    this.#newest = key;
    this.#entries.delete(key);
    this.#entries.set(key, value);
    if (this.#entries.size <= this.#capacity) return;
    const [oldest] = this.#entries.keys();
    this.#entries.delete(oldest);
  }
}
