// What a service does, whether it runs in the caller or behind the daemon. All of it is JSON.

import type { Placement } from '@stripline/core';
import type { Figures, PlacementOptions, Progress } from '@stripline/core/sdk';
import type { BoardReport } from '@stripline/driver/plugin';
import type { CpuReport } from '@stripline/plugin-cpu';

/** The part of JSON Schema that flags and forms are made from. */
export interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly maximum?: number;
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

/** Where a request comes from. */
export interface Scope {
  /** The client's working folder. */
  readonly folder: string;
  /** Files or packages to load beside the built-in plugins. */
  readonly plugins: readonly string[];
}

export interface ListRequest extends Scope {
  /** Only this operation. */
  readonly op?: string;
}

export interface Listing {
  readonly ops: readonly OperationSummary[];
  readonly warnings: readonly string[];
}

export interface RunRequest extends Scope {
  readonly op: string;
  readonly inputs: readonly string[];
  /** A file for each output, by the port's name. */
  readonly outputs: Readonly<Record<string, string>>;
  readonly params: Readonly<Record<string, unknown>>;
  readonly formatOptions: Readonly<Record<string, unknown>>;
  readonly options: PlacementOptions;
}

/** What every run says of itself. */
export interface RunFacts {
  readonly op: string;
  readonly result: Figures;
  readonly warnings: readonly string[];
  readonly placement: readonly Placement[];
  readonly timing: { readonly totalMs: number; readonly computeMs: number };
  readonly verified?: true;
  readonly cpu?: CpuReport;
  readonly board?: BoardReport;
}

export interface RunReport extends RunFacts {
  /** Absolute paths. */
  readonly outputs: readonly string[];
  readonly via: 'daemon' | 'process';
}

export interface Watcher {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Service {
  list(request: ListRequest): Promise<Listing>;
  run(request: RunRequest, watcher?: Watcher): Promise<RunReport>;
  close(): Promise<void>;
}
