import { remember, times } from '../collections.ts';
import type { SampleType } from '../data/image.ts';
import {
  type Address,
  type AnyVector,
  type Expression,
  type Factors,
  type Floats,
  type Int,
  type IntOperator,
  LANE_TYPES,
  type LaneType,
  LANEWISE,
  type LanewiseOperator,
  type Pointer,
  type ProgramSource,
  type Shift,
  type Statement,
  type Value,
  type ValueType,
  type Vector,
  type VectorBytes,
  type VectorFunction,
  type VectorProgram,
} from './program.ts';

/** Native code would run a mistyped program without complaint, so the builder refuses one. */
function demand(holds: boolean, rule: string): void {
  if (!holds) throw new TypeError(`Vector IR: ${rule}.`);
}

const bytesOf = (type: LaneType): number => LANE_TYPES[type].bytes;

/** Writes one function. Each call appends to the innermost open block. */
export class FunctionBuilder {
  readonly vectorBytes: VectorBytes;
  readonly #values: Value[] = [];
  readonly #parameters: Value[] = [];
  /** Constants go ahead of everything, so that no loop makes them again. */
  readonly #prologue: Statement[] = [];
  readonly #constants = new Map<string, Value>();
  #block: Statement[] = [];

  constructor(vectorBytes: VectorBytes) {
    this.vectorBytes = vectorBytes;
  }

  laneCount(type: LaneType): number {
    return this.vectorBytes / bytesOf(type);
  }

  /** Declares the next parameter. */
  parameter<Type extends 'int' | 'pointer'>(type: Type): Value<Type> {
    demand(this.#values.length === this.#parameters.length, 'parameters come first');
    const value = this.#fresh(type);
    this.#parameters.push(value);
    return value;
  }

  /** Declares the next parameters, by name. */
  parameters<Type extends 'int' | 'pointer', const Name extends string>(
    type: Type,
    names: readonly Name[],
  ): Record<Name, Value<Type>> {
    const entries = names.map((name) => [name, this.parameter(type)]);
    return Object.fromEntries(entries) as Record<Name, Value<Type>>;
  }

  int(value: Int | number): Int {
    return typeof value === 'number' ? this.#constant('int', { kind: 'int', value }) : value;
  }

  /** Scalar arithmetic. It wraps, and comparisons give 1 or 0. */
  scalar(operator: IntOperator, a: Int | number, b: Int | number): Int {
    return this.#define('int', { kind: 'scalar', operator, a: this.int(a), b: this.int(b) });
  }

  advance(pointer: Pointer, bytes: Int | number): Pointer {
    return this.#define('pointer', { kind: 'advance', pointer, bytes: this.int(bytes) });
  }

  /** Reads from a table of pointers, which on every target lie 8 bytes apart. */
  loadPointer(pointer: Pointer, offset = 0): Pointer {
    return this.#define('pointer', { kind: 'loadPointer', address: this.#at(pointer, offset) });
  }

  loadInt(stored: SampleType, pointer: Pointer, offset = 0): Int {
    return this.#define('int', { kind: 'load', stored, address: this.#at(pointer, offset) });
  }

  storeInt(stored: SampleType, value: Int, pointer: Pointer, offset = 0): void {
    this.#block.push({ kind: 'store', stored, value, address: this.#at(pointer, offset) });
  }

  /** Reads a vector of `type` from samples that may be narrower. */
  load(type: SampleType, pointer: Pointer, offset = 0, stored = type): Vector {
    demand(stored === type || bytesOf(stored) < bytesOf(type), 'a load can only widen');
    return this.#define(type, { kind: 'load', stored, address: this.#at(pointer, offset) });
  }

  loadFloats(pointer: Pointer, offset = 0): Floats {
    return this.#define('f32', { kind: 'load', stored: 'f32', address: this.#at(pointer, offset) });
  }

  /** Reads one number into every lane. */
  broadcast<Type extends 's32' | 'f32'>(type: Type, pointer: Pointer, offset = 0): Value<Type> {
    return this.#define(type, { kind: 'broadcast', address: this.#at(pointer, offset) });
  }

  /** Lane i is number `indices[i]` of an `s32` array. No index may be negative. */
  gather(pointer: Pointer, indices: Vector): Vector {
    demand(indices.type === 's32', 'gather takes s32');
    return this.#define('s32', { kind: 'gather', pointer, indices });
  }

  /** Two `s32` from each place in turn. For neighbours, it takes half the loads of a gather. */
  loadPairs(pointers: readonly Pointer[]): Vector {
    demand(2 * pointers.length === this.laneCount('s32'), 'loadPairs fills one vector');
    return this.#define('s32', { kind: 'loadPairs', pointers });
  }

  store(value: AnyVector, pointer: Pointer, offset = 0): void {
    this.#block.push({
      kind: 'store',
      stored: value.type,
      value,
      address: this.#at(pointer, offset),
    });
  }

  /** A hint. The address need not be valid. */
  prefetch(pointer: Pointer, offset = 0): void {
    this.#block.push({ kind: 'prefetch', address: this.#at(pointer, offset) });
  }

  /** A constant vector. Values wrap to the lane's width. */
  lanes(type: SampleType, valueOf: (lane: number) => number): Vector {
    const values = new LANE_TYPES[type].array(this.laneCount(type));
    values.set(times(values.length, valueOf));
    return this.#constant(type, { kind: 'lanes', values: [...values] });
  }

  /** A constant in every lane. It goes by its bits, so no compiler rounds it its own way. */
  floats(value: number): Floats {
    const [bits] = new Int32Array(Float32Array.of(value).buffer);
    return this.#constant('f32', { kind: 'copy', value: this.splat('s32', bits) });
  }

  /** Between floats and `s32`. A float is rounded towards zero, and must fit. */
  convert<Type extends 's32' | 'f32'>(type: Type, value: AnyVector): Value<Type> {
    demand(value.type === (type === 'f32' ? 's32' : 'f32'), 'convert goes between s32 and f32');
    return this.#define(type, { kind: 'convert', value });
  }

  splat(type: SampleType, value: Int | number): Vector {
    if (typeof value === 'number') return this.lanes(type, () => value);
    return this.#define(type, { kind: 'splat', value });
  }

  /** Applies one of the `LANEWISE` operators. */
  apply<Type extends LaneType>(
    operator: LanewiseOperator,
    ...operands: Value<Type>[]
  ): Value<Type> {
    const { type } = operands[0];
    const types: readonly LaneType[] = LANEWISE[operator];
    demand(types.includes(type), `${operator} does not take ${type}`);
    demand(
      operands.every((each) => each.type === type),
      `${operator} takes one type`,
    );
    return this.#define(type, { kind: 'lanewise', operator, operands });
  }

  shift(kind: Shift, value: Vector, bits: number): Vector {
    demand(bits >= 0 && bits < 8 * bytesOf(value.type), 'a shift stays within its lane');
    return this.#define(value.type, { kind, value, bits });
  }

  /** One half of the lanes, at twice the width. */
  widen(type: SampleType, value: Vector, half: 0 | 1): Vector {
    demand(bytesOf(type) === 2 * bytesOf(value.type), 'widen doubles the width');
    return this.#define(type, { kind: 'widen', value, half });
  }

  /** The lanes of two signed vectors, in order, clamped to a type of half the width. */
  narrow(type: SampleType, a: Vector, b: Vector): Vector {
    const source = type === 'u8' ? 's16' : 's32';
    demand(type !== 's32' && a.type === source && b.type === source, 'narrow halves signed lanes');
    return this.#define(type, { kind: 'narrow', a, b });
  }

  /** Lane i is `a[2i] b[2i] + a[2i + 1] b[2i + 1]`. */
  dot(a: Vector, b: Vector): Vector {
    demand(a.type === 's16' && b.type === 's16', 'dot takes s16');
    return this.#define('s32', { kind: 'dot', a, b });
  }

  /** A fixed-point sum of products, taken in 64 bits: the low 32 of `(sum + 2^(bits - 1)) >> bits`. */
  sumProducts(pairs: readonly Factors[], bits: number): Vector {
    const isWide = pairs.length > 0 && pairs.flat().every(({ type }) => type === 's32');
    demand(isWide && bits >= 1 && bits <= 32, 'sumProducts takes s32, and drops 1 to 32 bits');
    return this.#define('s32', { kind: 'sumProducts', pairs, bits });
  }

  /** Picks each lane from `a` and `b` laid end to end. */
  shuffle<Type extends LaneType>(
    a: Value<Type>,
    b: Value<Type>,
    sourceOf: (lane: number) => number,
  ): Value<Type> {
    const lanes = times(this.laneCount(a.type), sourceOf);
    demand(a.type === b.type, 'shuffle takes one type');
    demand(
      lanes.every((lane) => lane >= 0 && lane < 2 * lanes.length),
      'a lane is out of range',
    );
    return this.#define(a.type, { kind: 'shuffle', a, b, lanes });
  }

  /** The same bits as another type. */
  reinterpret<Type extends LaneType>(
    type: Type,
    value: AnyVector,
  ): Value<Type extends 'f32' ? Type : SampleType>;
  reinterpret(type: LaneType, value: AnyVector): AnyVector {
    return value.type === type ? value : this.#define(type, { kind: 'copy', value });
  }

  /** A value that `assign` may change. */
  variable<Type extends ValueType>(initial: Value<Type>): Value<Type> {
    return this.#define(initial.type, { kind: 'copy', value: initial });
  }

  assign<Type extends ValueType>(target: Value<Type>, value: Value<Type>): void {
    demand(target.type === value.type, 'assign keeps the type');
    this.#block.push({ kind: 'assign', target, expression: { kind: 'copy', value } });
  }

  /** Values made in a block, here and in loops, end with it. */
  when(condition: Int, body: () => void): void {
    const [statements] = this.#nested(body);
    this.#block.push({ kind: 'if', condition, body: statements });
  }

  while(holds: () => Int, body: () => void): void {
    const [test, condition] = this.#nested(holds);
    const [statements] = this.#nested(body);
    this.#block.push({ kind: 'while', test, condition, body: statements });
  }

  /** Counts from `start` up to, and not including, `end`. */
  for(
    start: Int | number,
    end: Int | number,
    step: Int | number,
    body: (index: Int) => void,
  ): void {
    const index = this.variable(this.int(start));
    this.while(
      () => this.scalar('lessThan', index, end),
      () => {
        body(index);
        this.assign(index, this.scalar('add', index, step));
      },
    );
  }

  call(callee: VectorFunction, ...values: Value[]): void {
    const typesOf = (list: readonly Value[]): string => list.map(({ type }) => type).join();
    demand(typesOf(values) === typesOf(callee.parameters), 'a call matches its parameters');
    this.#block.push({ kind: 'call', callee, values });
  }

  finish(index: number): VectorFunction {
    const body = [...this.#prologue, ...this.#block];
    return { index, parameters: this.#parameters, values: this.#values, body };
  }

  #at(pointer: Pointer, offset: number): Address {
    return offset < 0 ? { pointer: this.advance(pointer, offset), offset: 0 } : { pointer, offset };
  }

  #fresh<Type extends ValueType>(type: Type): Value<Type> {
    const value = { id: this.#values.length, type };
    this.#values.push(value);
    return value;
  }

  #define<Type extends ValueType>(
    type: Type,
    expression: Expression,
    block = this.#block,
  ): Value<Type> {
    const target = this.#fresh(type);
    block.push({ kind: 'define', target, expression });
    return target;
  }

  #constant<Type extends ValueType>(type: Type, expression: Expression): Value<Type> {
    const key = type + JSON.stringify(expression);
    const make = (): Value => this.#define(type, expression, this.#prologue);
    return remember(this.#constants, key, make) as Value<Type>;
  }

  #nested<Result>(write: () => Result): [Statement[], Result] {
    const [outer, inner] = [this.#block, [] as Statement[]];
    this.#block = inner;
    const result = write();
    this.#block = outer;
    return [inner, result];
  }
}

/** Writes a program, a function at a time. The last one is its entry. */
export class ProgramBuilder implements VectorProgram {
  readonly vectorBytes: VectorBytes;
  readonly functions: VectorFunction[] = [];

  constructor(vectorBytes: VectorBytes) {
    this.vectorBytes = vectorBytes;
  }

  function(write: (code: FunctionBuilder) => void): VectorFunction {
    const code = new FunctionBuilder(this.vectorBytes);
    write(code);
    const written = code.finish(this.functions.length);
    this.functions.push(written);
    return written;
  }
}

/** Declares a program, for `Processor.vector`. `write` is called once for each width of vector. */
export function defineProgram(write: (program: ProgramBuilder) => void): ProgramSource {
  return (vectorBytes) => {
    const program = new ProgramBuilder(vectorBytes);
    write(program);
    return program;
  };
}

/** Declares a program of one function. */
export function defineRoutine(write: (code: FunctionBuilder) => void): ProgramSource {
  return defineProgram((program) => program.function(write));
}
