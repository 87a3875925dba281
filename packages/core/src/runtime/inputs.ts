// What an operation is given, held to what it declares.

import { times } from '../collections.ts';
import { inputError } from '../errors.ts';
import { describePort } from '../flags/summary.ts';
import type { Operation } from '../sdk/operation.ts';
import { type Port, portAt } from '../sdk/ports.ts';

/** The port of each of `count` inputs. Throws if the operation takes more or fewer. */
export function inputPorts(
  { name, inputs }: Pick<Operation, 'name' | 'inputs'>,
  count: number,
): Port[] {
  const ports = times(count, (position) => portAt(inputs, position)).filter(
    (port) => port !== undefined,
  );
  const required = inputs.filter(({ optional }) => !optional).length;
  if (ports.length === count && count >= required) return ports;
  throw inputError(
    'wrong-input-count',
    `${name} takes ${inputs.map(describePort).join(' ') || 'no input'}, and was given ${count}.`,
    `"stripline run ${name} --help" has an example.`,
  );
}

export function checkInputs(operation: Operation, inputs: readonly unknown[]): void {
  inputPorts(operation, inputs.length).forEach(({ name, kind }, index) => {
    const fault = kind.findFault(inputs[index]);
    if (!fault) return;
    const message = `The input "${name}" of ${operation.name} is no ${kind.name}: ${fault}.`;
    throw inputError('bad-input', message, 'Pass what lab.read() or lab.image() returns.');
  });
}
