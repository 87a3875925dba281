// An operation as JSON, from which its flags, its help and its form are made.

/** The part of JSON Schema that flags and forms are made from. */
export interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly maximum?: number;
  /** Between the values that a slider may take, from the minimum. */
  readonly step?: number;
  readonly anyOf?: readonly JsonSchema[];
  readonly items?: JsonSchema;
  readonly prefixItems?: readonly JsonSchema[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
}

export interface PortSummary {
  readonly name: string;
  readonly kind: string;
  readonly optional: boolean;
  readonly repeated: boolean;
}

export interface OperationSummary {
  readonly name: string;
  readonly plugin: string;
  readonly summary: string;
  readonly inputs: readonly PortSummary[];
  readonly outputs: readonly PortSummary[];
  readonly params: JsonSchema;
  /** The options of the formats that its inputs and outputs may be in. */
  readonly formatOptions: JsonSchema;
  readonly example?: string;
}

/** An input as a usage line shows it. */
export function describePort({ name, optional, repeated }: Omit<PortSummary, 'kind'>): string {
  const text = repeated ? `${name}...` : name;
  return optional ? `[${text}]` : `<${text}>`;
}
