import type { Node, Window } from '@stripline/core/passes';
import { controlWord, packFields } from '@stripline/core/sdk';
import type { BankLayout } from '../banks.ts';
import { type Cluster, type Routes, wireFormatOf } from '../cluster.ts';
import {
  OUTPUT_FIELDS,
  PIPELINE_TABLE,
  PLANE_FIELDS,
  STENCIL_FIELDS,
  UNIT_FIELDS,
} from '../registers.ts';
import {
  type ArrayStage,
  LIMITS,
  weightsOf,
  type Signal,
  UNIT_KINDS,
  type UnitKind,
  type UnitSetting,
} from './stage.ts';

const { registers, choices } = PIPELINE_TABLE;

const CENTRE_ONLY: Window = {
  reducer: 'sum',
  taps: [{ dx: 0, dy: 0, weight: 1 }],
  border: 'replicate',
  outside: 0,
};

/** The constants with which a unit changes nothing. For the other kinds it is 0. */
const NEUTRAL: Partial<Record<UnitKind, number>> = {
  max: LIMITS.value.min,
  min: LIMITS.value.max,
};

const halves = (value: number): number[] => [value & 0xffff, value >>> 16];
const signalNumber = (signal: Signal): number => choices.signal.indexOf(signal);

function windowValues({ taps, reducer, border, outside }: Window): number[] {
  const members = weightsOf(taps).reduce(
    (bits, weight, at) => bits | (Number(weight !== 0) << at),
    0,
  );
  const stencil = packFields(STENCIL_FIELDS, {
    members,
    reducer: choices.reducer.findIndex((name) => name === reducer),
    stencilBorder: choices.border.indexOf(border),
  });
  return [...weightsOf(taps), stencil, outside];
}

function unitValues({ action, signal, constant }: UnitSetting): number[] {
  const fields = { action: choices.action.indexOf(action), signal: signalNumber(signal) };
  return [packFields(UNIT_FIELDS, fields), ...halves(constant)];
}

/** In the order of the stage's registers. */
function stageValues({ window, units, nextMain, nextRelayed }: ArrayStage): number[] {
  const outputs = { nextMain: signalNumber(nextMain), nextRelayed: signalNumber(nextRelayed) };
  return [
    ...windowValues(window ?? CENTRE_ONLY),
    packFields(OUTPUT_FIELDS, outputs),
    ...UNIT_KINDS.flatMap((kind, position) =>
      unitValues(
        units.get(position) ?? { action: 'pass', signal: 'own', constant: NEUTRAL[kind] ?? 0 },
      ),
    ),
  ];
}

/** Sets the array up for a cluster. */
export function encodeArray(cluster: Cluster, routes: Routes, banks: BankLayout): number[] {
  const {
    inputs: [input],
    outputs: [output],
    stages = [],
  } = cluster;
  const plane = (node: Node, streamed: boolean, banked: boolean, halved: boolean): number =>
    packFields(PLANE_FIELDS, {
      planeStreamed: Number(streamed),
      planeBanked: Number(banked),
      planeHalved: Number(halved),
      planeLastByte: wireFormatOf(node).bytes - 1,
      planeRowBits: banks.rowBits,
    });
  const view = routes.loads.get(input);
  const isStored = routes.stores.has(output);
  const source = plane(input, !view, Boolean(view), view?.halved ?? input.kind === 'upsample');
  const sink = plane(output, routes.emitted.length > 0, isStored, output.kind === 'downsample');
  return [
    controlWord(registers.arraySource, source),
    controlWord(registers.arraySourceBase, view ? banks.baseOf(view.plane) : 0),
    controlWord(registers.arraySink, sink),
    controlWord(registers.arraySinkBase, isStored ? banks.baseOf(output) : 0),
    ...stages.flatMap((stage, number) =>
      stageValues(stage).map((value, offset) =>
        controlWord(registers.stages + registers.stageStride * number + offset, value),
      ),
    ),
  ];
}
