// An engine's sizes, which it works out from the chip that it is built for.

import type { Engine, EngineTarget } from '@stripline/core/sdk';
import { constantName } from './verilog-text.ts';

export type StreamWidths = Readonly<Record<'input' | 'output', number>>;

/** Its parameters, as the handshake reports them and its host code takes them. */
export function shapeOn({ parameters }: Engine, target: EngineTarget): Record<string, number> {
  const values = Object.entries(parameters).map(
    ([name, valueFor]) => [name, valueFor(target)] as const,
  );
  return Object.fromEntries(values);
}

/** The same, under their names in the Verilog. */
export function verilogParameters(engine: Engine, target: EngineTarget): Record<string, number> {
  const values = Object.entries(shapeOn(engine, target));
  return Object.fromEntries(values.map(([name, value]) => [constantName(name), value]));
}

/** In bytes. */
export function streamWidths(
  { inputBytes, outputBytes }: Engine,
  target: EngineTarget,
): StreamWidths {
  const widthOf = (bytes: Engine['inputBytes']): number =>
    typeof bytes === 'number' ? bytes : bytes(target);
  return { input: widthOf(inputBytes), output: widthOf(outputBytes) };
}
