// What an operation returns or throws, on its way to the caller.

import { type Image, sameShape } from '../data/image.ts';
import { isStream, type StreamWatcher, watchStream } from '../data/streams.ts';
import { asStriplineError, failure, inputError, StriplineError } from '../errors.ts';
import type { Operation, Outcome } from '../sdk/operation.ts';

/** Refuses a request for an output that the operation does not have. */
export function checkWanted({ name, outputs }: Operation, wanted: readonly string[]): void {
  const unknown = wanted.find((each) => !outputs.some((port) => port.name === each));
  if (unknown === undefined) return;
  const hint = `"stripline run ${name} --help" lists them.`;
  throw inputError('no-output', `${name} has no output "${unknown}".`, hint);
}

export function checkOutputs(operation: Operation, outcome: Outcome): void {
  for (const { name, kind, optional } of operation.outputs) {
    const fault = optional && outcome[name] === undefined ? '' : kind.findFault(outcome[name]);
    if (!fault) continue;
    const message = `The "${name}" that ${operation.name} returned is no ${kind.name}: ${fault}.`;
    throw failure('bad-output', message, `Return it as { ${name} }, or declare other outputs.`);
  }
}

/** Names the operation, and the line, behind an error that has no code. */
export function blame(operation: string, thrown: unknown): StriplineError {
  const error = asStriplineError(thrown);
  if (error.code !== 'internal') return error;
  const place =
    thrown instanceof Error ? /([^\s(/\\]+:\d+):\d+\)?$/m.exec(thrown.stack ?? '')?.[1] : undefined;
  const message = `${operation} failed${place ? ` at ${place}` : ''}: ${error.message}`;
  return new StriplineError({ ...error.toJSON(), code: 'op-failed', message }, { cause: thrown });
}

/** Honours `into` for an operation that did not write there itself. */
export function deliverInto(into: Image, name: string, outcome: Outcome): Outcome {
  const output = outcome[name] as Image | undefined;
  if (!output || output.data === into.data || !sameShape(into, output)) return outcome;
  into.data.set(output.data);
  return { ...outcome, [name]: { ...output, data: into.data } };
}

/** The same outcome, with each of its streams under observation. Nothing, if it has none. */
export function watchOutcome(outcome: Outcome, watcher: StreamWatcher): Outcome | undefined {
  if (!Object.values(outcome).some(isStream)) return undefined;
  const streams = Object.entries(outcome).flatMap(([name, value]) =>
    isStream(value) ? [[name, watchStream(value, watcher)] as const] : [],
  );
  return { ...outcome, ...Object.fromEntries(streams) };
}
