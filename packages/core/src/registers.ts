/** A run of bits within a 16-bit control value. */
export interface BitField {
  readonly low: number;
  readonly bits: number;
}

/**
 * An engine's control registers, stated once for both languages. The build writes it out as
 * `<engine>_registers.vh`: `REGISTER_STRIP_WIDTH`, `FIELD_OPCODE_LOW` and `FIELD_OPCODE_BITS`, and
 * `OPCODE_ADD` for the choice `add` of the field `opcode`.
 */
export interface RegisterTable {
  /** Each register's 16-bit index on the control bus. */
  readonly registers: Readonly<Record<string, number>>;
  readonly fields?: Readonly<Record<string, BitField>>;
  /** Names for the values of a field, from 0 up. */
  readonly choices?: Readonly<Record<string, readonly string[]>>;
}

/** Declares a register table, keeping its names in its type. */
export function defineRegisters<const Table extends RegisterTable>(table: Table): Table {
  return table;
}

/** A control word: the index in the high half, and the value, which may be signed, in the low. */
export function controlWord(index: number, value: number): number {
  if (index < 0 || index > 0xffff || value < -0x8000 || value > 0xffff) {
    throw new RangeError(`A control word cannot hold index ${index} and value ${value}.`);
  }
  return ((index << 16) | (value & 0xffff)) >>> 0;
}

/** The words that set some of a table's registers, in the order given. */
export function controlWords<Name extends string>(
  { registers }: { readonly registers: Readonly<Record<Name, number>> },
  values: Readonly<Partial<Record<NoInfer<Name>, number>>>,
): number[] {
  const entries = Object.entries(values) as [Name, number | undefined][];
  return entries.flatMap(([name, value]) => {
    if (!Object.hasOwn(registers, name)) throw new RangeError(`There is no register "${name}".`);
    return value === undefined ? [] : controlWord(registers[name], value);
  });
}

/** Puts each value in its field. */
export function packFields<Name extends string>(
  fields: Readonly<Record<Name, BitField>>,
  values: Readonly<Record<NoInfer<Name>, number>>,
): number {
  return (Object.keys(fields) as Name[]).reduce((packed, name) => {
    const { low, bits } = fields[name];
    if (values[name] >>> bits !== 0) {
      throw new RangeError(`The ${bits}-bit field "${name}" cannot hold ${values[name]}.`);
    }
    return packed | (values[name] << low);
  }, 0);
}
