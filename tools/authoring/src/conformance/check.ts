import { checkPlugin, failure, messageOf } from '@stripline/core';
import type { Plugin } from '@stripline/core/sdk';
import { TestBench } from '../bench.ts';
import { Random } from '../random.ts';
import { Comparison } from './comparison.ts';
import { failed, type Finding, type Verdict } from './finding.ts';
import { checkFormat } from './formats.ts';
import { checkBackend, checkEngine } from './graphs.ts';
import { checkOperation } from './operations.ts';
import type { Rig } from './rig.ts';

/** The settings of `checkConformance` and `assertConforms`. */
export interface ConformanceOptions {
  /** The plugins that it needs. The back ends and the image formats are always there. */
  readonly others?: readonly Plugin[];
  /** Where the files that its examples name are sought. Default: the working folder. */
  readonly folder?: string;
  /** Parameters by op, which override its example's: fewer iterations, say, to save time. */
  readonly params?: Readonly<Record<string, object>>;
  /** Values for its formats to write, of kinds that no example of its own makes. */
  readonly samples?: readonly unknown[];
  /** Of the random inputs. Default 1. */
  readonly seed?: number;
  /** Called as each check begins. */
  onStart?(subject: Pick<Finding, 'kind' | 'name'>): void;
}

interface Check extends Pick<Finding, 'kind' | 'name'> {
  run(rig: Rig): Promise<Verdict>;
}

function checksOf<Subject extends { readonly name: string }>(
  kind: Finding['kind'],
  check: (subject: Subject, rig: Rig) => Promise<Verdict>,
  subjects: readonly Subject[] = [],
): Check[] {
  return subjects.map((each) => ({ kind, name: each.name, run: (rig) => check(each, rig) }));
}

/**
 * Tries all that a plugin contributes, with no hardware: schemas, examples, every back end on odd
 * sizes, strips and threads, and each format's round trip. A failure is shrunk to a small case.
 */
export async function checkConformance(
  plugin: Plugin,
  options: ConformanceOptions = {},
): Promise<Finding[]> {
  const { others = [], folder = process.cwd(), seed = 1, params = {}, samples = [] } = options;
  const { operations, formats, backends, engines } = checkPlugin(plugin);
  const checks = [
    ...checksOf('op', checkOperation, operations),
    ...checksOf('format', checkFormat, formats),
    ...checksOf('back end', checkBackend, backends),
    ...checksOf('engine', checkEngine, engines),
  ];
  const bench = await TestBench.open(...others, plugin);
  const ownPlaces = (backends ?? []).map(({ name }) => ({ backend: name }));
  const comparison = new Comparison(bench);
  const rig = { plugin, folder, params, bench, comparison, ownPlaces, made: [...samples] };
  const findings: Finding[] = [];
  for (const check of checks) {
    const subject = { kind: check.kind, name: check.name };
    options.onStart?.(subject);
    const verdict = await check
      .run({ ...rig, random: new Random(seed) })
      .catch((error: unknown) => failed(messageOf(error)));
    findings.push({ ...subject, ...verdict });
  }
  await bench.close();
  return findings;
}

/** `checkConformance` for a test: it throws, and names each contribution that failed. */
export async function assertConforms(
  plugin: Plugin,
  options?: ConformanceOptions,
): Promise<Finding[]> {
  const findings = await checkConformance(plugin, options);
  const faults = findings.filter(({ state }) => state === 'failed');
  if (faults.length === 0) return findings;
  const lines = faults.map(({ kind, name, detail }) => `The ${kind} ${name} failed. ${detail}`);
  throw failure('plugin-nonconforming', lines.join('\n'), 'Mend it, and check again.');
}
