/** Bytes, nested freely, so that building code never copies it. */
export type Code = number | readonly Code[];

export function flatten(code: Code): number[] {
  const bytes: number[] = [];
  const pending: Code[] = [code];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'number') bytes.push(next);
    else for (let index = next.length - 1; index >= 0; index--) pending.push(next[index]);
  }
  return bytes;
}

/** LEB128 of a value below 2^32. */
export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

/** Signed LEB128 of a 32-bit value. */
export function signed(value: number): Code {
  if (value >= -0x40 && value < 0x40) return value & 0x7f;
  return [(value & 0x7f) | 0x80, signed(value >> 7)];
}

/** Items, led by their count. */
export function list(items: readonly Code[]): Code {
  return [unsigned(items.length), items];
}

/** Code, led by its length in bytes. */
export function sized(code: Code): Code {
  return list(flatten(code));
}

export function text(name: string): Code {
  return list([...Buffer.from(name)]);
}
