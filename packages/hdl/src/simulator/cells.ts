// Yosys's combinational cells, with the widths and signs that its manual gives them.

import { chunksOf } from '@stripline/core/sdk';
import { resize, type Signal, signalOf, type Signals } from './signals.ts';
import type { Word } from './words.ts';

export interface CellInputs {
  readonly a: Signal;
  readonly b: Signal;
  readonly select: Signal;
  readonly aSigned: boolean;
  readonly bSigned: boolean;
  /** Of the output. A longer result is cut, and a shorter one padded with zeros. */
  readonly width: number;
}

type Model = (inputs: CellInputs, signals: Signals) => Signal;
type Test = (inputs: CellInputs, signals: Signals) => Word;

/** Both operands take the width of the result. */
function arithmetic(compute: (signals: Signals, a: Signal, b: Signal) => Signal): Model {
  return ({ a, b, aSigned, bSigned, width }, signals) => {
    const signed = aSigned && (bSigned || b.length === 0);
    return compute(signals, resize(a, width, signed), resize(b, width, signed));
  };
}

/** Both operands take the width of the wider. */
function comparison(
  compute: (signals: Signals, a: Signal, b: Signal, signed: boolean) => Word,
): Test {
  return ({ a, b, aSigned, bSigned }, signals) => {
    const [width, signed] = [Math.max(a.length, b.length), aSigned && bSigned];
    return compute(signals, resize(a, width, signed), resize(b, width, signed), signed);
  };
}

function flag(test: Test): Model {
  return (inputs, signals) => signalOf([test(inputs, signals)], 1);
}

function negatedFlag(test: Test): Model {
  return flag((inputs, signals) => signals.words.apply('eqz', test(inputs, signals)));
}

function truth(signals: Signals, signal: Signal): Word {
  return signal.length === 1
    ? signals.word(signal)
    : signals.words.apply('ne', signals.any(signal), 0);
}

function shifter(direction: 'left' | 'right', keepsSign = false): Model {
  return ({ a, b, aSigned, width }, signals) => {
    const value = resize(a, Math.max(a.length, width), aSigned);
    return signals.shift(direction, value, b, keepsSign && aSigned);
  };
}

/** A shift right, or left if the distance is signed and negative. */
const shiftEitherWay: Model = (inputs, signals) => {
  const { b, bSigned } = inputs;
  const right = shifter('right')(inputs, signals);
  if (!bSigned || b.at(-1) === 0) return right;
  const left = shifter('left')(
    { ...inputs, b: signals.sum('sub', resize([], b.length), b) },
    signals,
  );
  return signals.choose(signals.word(b.slice(-1)), left, right);
};

const parallelChoice: Model = ({ a, b, select, width }, signals) =>
  chunksOf(b, width).reduce(
    (other: Signal, option, index) => signals.choose(signals.word([select[index]]), option, other),
    a,
  );

const equals = comparison((signals, a, b) => signals.equals(a, b));
const less = comparison((signals, a, b, signed) => signals.lessThan(a, b, signed));
const greater = comparison((signals, a, b, signed) => signals.lessThan(b, a, signed));
const anySet: Test = ({ a }, signals) => truth(signals, a);
const parity: Test = ({ a }, signals) => {
  const { words } = signals;
  return words.apply('and', words.apply('popcnt', signals.fold('xor', signals.gather(a))), 1);
};

export const CELL_MODELS: Readonly<Partial<Record<string, Model>>> = {
  $pos: arithmetic((_, a) => a),
  $neg: arithmetic((signals, a, zero) => signals.sum('sub', zero, a)),
  $not: arithmetic((signals, a) => signals.invert(a)),
  $and: arithmetic((signals, a, b) => signals.bitwise('and', a, b)),
  $or: arithmetic((signals, a, b) => signals.bitwise('or', a, b)),
  $xor: arithmetic((signals, a, b) => signals.bitwise('xor', a, b)),
  $xnor: arithmetic((signals, a, b) => signals.invert(signals.bitwise('xor', a, b))),
  $add: arithmetic((signals, a, b) => signals.sum('add', a, b)),
  $sub: arithmetic((signals, a, b) => signals.sum('sub', a, b)),
  $mul: arithmetic((signals, a, b) => signals.multiply(a, b)),
  $eq: flag(equals),
  $eqx: flag(equals),
  $ne: negatedFlag(equals),
  $nex: negatedFlag(equals),
  $lt: flag(less),
  $ge: negatedFlag(less),
  $gt: flag(greater),
  $le: negatedFlag(greater),
  $reduce_or: flag(anySet),
  $reduce_bool: flag(anySet),
  $reduce_and: flag(({ a }, signals) =>
    signals.equals(
      a,
      a.map(() => 1),
    ),
  ),
  $reduce_xor: flag(parity),
  $reduce_xnor: negatedFlag(parity),
  $logic_not: negatedFlag(({ a }, signals) => signals.any(a)),
  $logic_and: flag(({ a, b }, signals) =>
    signals.fold('and', [truth(signals, a), truth(signals, b)]),
  ),
  $logic_or: flag(({ a, b }, signals) =>
    signals.fold('or', [truth(signals, a), truth(signals, b)]),
  ),
  $shl: shifter('left'),
  $sshl: shifter('left'),
  $shr: shifter('right'),
  $sshr: shifter('right', true),
  $shift: shiftEitherWay,
  $shiftx: shiftEitherWay,
  $mux: parallelChoice,
  $pmux: parallelChoice,
};
