import { SAMPLE_TYPES, type SampleType } from '../data/image.ts';

/** The width of a vector. A program is built for one width. */
export type VectorBytes = 16 | 32 | 64;

/** Each `f32` operation rounds once, as `Math.fround` does, so all targets give the same bits. */
export type LaneType = SampleType | 'f32';

/** The size and array class of each type of lane. */
export const LANE_TYPES: typeof SAMPLE_TYPES & {
  readonly f32: { readonly bytes: number; readonly array: Float32ArrayConstructor };
} = { ...SAMPLE_TYPES, f32: { bytes: 4, array: Float32Array } };

/** A vector is typed by its lanes. `int` is a signed 32-bit scalar. */
export type ValueType = LaneType | 'int' | 'pointer';

/** A typed variable of a vector function. */
export interface Value<Type extends ValueType = ValueType> {
  /** Its number within its function. */
  readonly id: number;
  readonly type: Type;
}

/** A 32-bit scalar. */
export type Int = Value<'int'>;
/** An address in one of a call's arrays. */
export type Pointer = Value<'pointer'>;
/** A vector of integers. */
export type Vector = Value<SampleType>;
/** A vector of 32-bit floats. */
export type Floats = Value<'f32'>;
/** A vector of integers or of floats. */
export type AnyVector = Value<LaneType>;

const WHOLE = ['u8', 's16', 'u16', 's32'] as const;
const ALL = [...WHOLE, 'f32'] as const;
const WIDE = ['s16', 'u16', 's32', 'f32'] as const;
const NARROW = ['u8', 's16', 'u16'] as const;

/** The operators that work lane by lane on vectors of one type, and the types that each takes. */
export const LANEWISE = {
  /** Integers wrap. */
  add: ALL,
  sub: ALL,
  mul: WIDE,
  addSaturate: NARROW,
  subSaturate: NARROW,
  /** `(a * b) >> 16`. */
  mulHigh: ['u16'],
  /** `(a * b + 2^14) >> 15`, where not both are -2^15. */
  mulRound: ['s16'],
  /** `(a + b + 1) >> 1`, with no overflow. */
  average: ['u8', 'u16'],
  /** Integers round towards zero, and their result for a divisor of 0 is not defined. */
  divide: ['s32', 'f32'],
  /** Of two floats that are equal or unordered, these give the first. */
  min: ALL,
  max: ALL,
  abs: ['s16', 's32', 'f32'],
  /** For lanes that are not negative. Integers round down. */
  sqrt: ['s32', 'f32'],
  and: WHOLE,
  or: WHOLE,
  xor: WHOLE,
  /** These give masks: all ones where true. */
  lessThan: ALL,
  equals: ALL,
  /** Takes a mask, the value where it is set, and the value where it is not. */
  select: ALL,
} as const satisfies Record<string, readonly LaneType[]>;

/** An operation on vectors in which no lane affects another. */
export type LanewiseOperator = keyof typeof LANEWISE;

/** `shiftRight` keeps the sign of signed lanes, and `shiftRightLogical` fills with zeros. */
export type Shift = 'shiftLeft' | 'shiftRight' | 'shiftRightLogical';

/** An operation on two scalars. */
export type IntOperator =
  | 'add'
  | 'sub'
  | 'mul'
  | 'min'
  | 'max'
  | 'and'
  | 'shiftLeft'
  | 'shiftRight'
  | 'lessThan'
  | 'equals';

/** A place in memory. It needs no alignment. */
export interface Address {
  readonly pointer: Pointer;
  /** In bytes, and not negative. */
  readonly offset: number;
}

/** Two vectors to be multiplied lane by lane. */
export type Factors = readonly [Vector, Vector];

/** The right side of a statement. */
export type Expression =
  | { readonly kind: 'int'; readonly value: number }
  | { readonly kind: 'copy'; readonly value: Value }
  | { readonly kind: 'scalar'; readonly operator: IntOperator; readonly a: Int; readonly b: Int }
  | { readonly kind: 'advance'; readonly pointer: Pointer; readonly bytes: Int }
  | { readonly kind: 'loadPointer'; readonly address: Address }
  /** Reads samples of type `stored`, widened to the result's type. */
  | { readonly kind: 'load'; readonly stored: LaneType; readonly address: Address }
  /** Reads one lane of 32 bits into all. */
  | { readonly kind: 'broadcast'; readonly address: Address }
  | { readonly kind: 'gather'; readonly pointer: Pointer; readonly indices: Vector }
  | { readonly kind: 'loadPairs'; readonly pointers: readonly Pointer[] }
  | { readonly kind: 'sumProducts'; readonly pairs: readonly Factors[]; readonly bits: number }
  | { readonly kind: 'convert'; readonly value: AnyVector }
  | { readonly kind: 'lanes'; readonly values: readonly number[] }
  | { readonly kind: 'splat'; readonly value: Int }
  | {
      readonly kind: 'lanewise';
      readonly operator: LanewiseOperator;
      readonly operands: AnyVector[];
    }
  | { readonly kind: Shift; readonly value: Vector; readonly bits: number }
  | { readonly kind: 'widen'; readonly value: Vector; readonly half: 0 | 1 }
  | { readonly kind: 'narrow' | 'dot'; readonly a: Vector; readonly b: Vector }
  | {
      readonly kind: 'shuffle';
      readonly a: AnyVector;
      readonly b: AnyVector;
      readonly lanes: number[];
    };

/** One step of a vector function. */
export type Statement =
  | { readonly kind: 'define' | 'assign'; readonly target: Value; readonly expression: Expression }
  | {
      readonly kind: 'store';
      readonly stored: LaneType;
      readonly address: Address;
      readonly value: Value;
    }
  | { readonly kind: 'prefetch'; readonly address: Address }
  | { readonly kind: 'if'; readonly condition: Int; readonly body: Statement[] }
  | {
      readonly kind: 'while';
      readonly test: Statement[];
      readonly condition: Int;
      readonly body: Statement[];
    }
  | { readonly kind: 'call'; readonly callee: VectorFunction; readonly values: readonly Value[] };

/** One function of a vector program. */
export interface VectorFunction {
  /** Its position in the program. It may call only those before it. */
  readonly index: number;
  readonly parameters: readonly Value[];
  /** Every value, by id. The parameters come first. */
  readonly values: readonly Value[];
  readonly body: readonly Statement[];
}

/** The last function is the entry. */
export interface VectorProgram {
  readonly vectorBytes: VectorBytes;
  readonly functions: readonly VectorFunction[];
}

/** Gives a program for each width of vector. Compiled code is kept for as long as this is. */
export type ProgramSource = (vectorBytes: VectorBytes) => VectorProgram;

/** Whether a value has lanes. */
export function isVector(value: Value): value is AnyVector {
  return value.type !== 'int' && value.type !== 'pointer';
}
