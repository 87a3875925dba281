// The vector IR as C with the vector extensions of GCC and Clang. Only numbers and names of our own
// reach the text.

import { type SampleType, times } from '@stripline/core/sdk';
import {
  type Address,
  type Expression,
  type Factors,
  type IntOperator,
  isVector,
  type LanewiseOperator,
  type Statement,
  type Value,
  type VectorFunction,
  type VectorProgram,
} from '@stripline/core/vector';
import {
  defineHelper,
  DOT_HELPER,
  EVEN_PRODUCTS_HELPER,
  floatHelper,
  gatherHelper,
  type Helper,
  type HelperOperator,
  type InstructionSet,
  lanewiseHelper,
  narrowHelper,
  VECTOR_BYTES,
  wideLoadHelper,
  widenHelper,
} from './c-helpers.ts';

const C_TYPES = {
  u8: 'unsigned char',
  s16: 'short',
  u16: 'unsigned short',
  s32: 'int',
  u32: 'unsigned',
  s64: 'long long',
  u64: 'unsigned long long',
  f32: 'float',
  f64: 'double',
};

const UNSIGNED = { u8: 'u8', s16: 'u16', u16: 'u16', s32: 'u32' };

const SYMBOLS = {
  add: '+',
  sub: '-',
  mul: '*',
  and: '&',
  or: '|',
  xor: '^',
  shiftLeft: '<<',
  shiftRight: '>>',
  lessThan: '<',
  equals: '==',
};

/** GCC may use an operand from where it has spilt it. Given that choice, Clang would spill them all. */
function preamble(bytes: number): string {
  const types = Object.entries(C_TYPES).map(
    ([name, type]) => `typedef ${type} ${name};
typedef ${name} v${name} __attribute__((vector_size(${bytes})));
typedef ${name} loose_${name} __attribute__((aligned(1)));
typedef v${name} loose_v${name} __attribute__((aligned(1)));`,
  );
  return `${types.join('\n')}
typedef double vdouble __attribute__((vector_size(${2 * bytes})));
typedef s64 vlong __attribute__((vector_size(${2 * bytes})));
#define LONGS(a) __builtin_convertvector(a, vlong)
#define INLINE static inline __attribute__((always_inline))
#define DOUBLES(a) __builtin_convertvector(a, vdouble)
#ifdef __clang__
#define SHUFFLE(type, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#define OR_MEMORY "v"
#else
#define SHUFFLE(type, a, b, ...) __builtin_shuffle(a, b, (type){__VA_ARGS__})
#define OR_MEMORY "vm"
#endif

s64 address_of(const u8 *pointer) { return (s64)(__UINTPTR_TYPE__)pointer; }`;
}

const nameOf = ({ id }: Value): string => `t${id}`;
const at = ({ pointer, offset }: Address): string => `(${nameOf(pointer)} + ${offset})`;

function typeOf(value: Value): string {
  return isVector(value) ? `v${value.type}` : value.type === 'int' ? 's32' : 'u8 *';
}

function scalar(operator: IntOperator, a: string, b: string): string {
  if (operator !== 'min' && operator !== 'max') return `${a} ${SYMBOLS[operator]} ${b}`;
  return `${a} ${operator === 'min' ? '<' : '>'} ${b} ? ${a} : ${b}`;
}

class Printer {
  readonly helpers = new Map<string, Helper>();
  readonly #set: InstructionSet;

  constructor(set: InstructionSet) {
    this.#set = set;
  }

  function({ index, parameters, body }: VectorFunction, isEntry: boolean): string {
    const head = isEntry ? 'void entry' : `static __attribute__((noinline)) void function${index}`;
    const list = parameters.map((value) => `${typeOf(value)} ${nameOf(value)}`).join(', ');
    return [`${head}(${list || 'void'}) {`, ...this.#block(body), '}'].join('\n');
  }

  #block(statements: readonly Statement[]): string[] {
    return statements.flatMap((each) => this.#statement(each)).map((line) => `  ${line}`);
  }

  #statement(given: Statement): string | string[] {
    switch (given.kind) {
      case 'define':
      case 'assign': {
        const { target, expression } = given;
        const declaration = given.kind === 'define' ? `${typeOf(target)} ` : '';
        return `${declaration}${nameOf(target)} = ${this.#expression(expression, target)};`;
      }
      case 'store':
        return `*(loose_${isVector(given.value) ? 'v' : ''}${given.stored} *)${at(given.address)} = ${nameOf(given.value)};`;
      case 'prefetch':
        return `__builtin_prefetch${at(given.address)};`;
      case 'if':
        return [`if (${nameOf(given.condition)}) {`, ...this.#block(given.body), '}'];
      case 'while': {
        const leave = `  if (!${nameOf(given.condition)}) break;`;
        return ['for (;;) {', ...this.#block(given.test), leave, ...this.#block(given.body), '}'];
      }
      case 'call':
        return `function${given.callee.index}(${given.values.map(nameOf).join(', ')});`;
    }
  }

  #expression(given: Expression, target: Value): string {
    const type = target.type as SampleType;
    switch (given.kind) {
      case 'int':
        return String(given.value | 0);
      case 'copy':
        return `(${typeOf(target)})${nameOf(given.value)}`;
      case 'scalar':
        return scalar(given.operator, nameOf(given.a), nameOf(given.b));
      case 'advance':
        return `${nameOf(given.pointer)} + ${nameOf(given.bytes)}`;
      case 'loadPointer':
        return `*(u8 **)${at(given.address)}`;
      case 'load':
        if (!isVector(target)) return `*(loose_${given.stored} *)${at(given.address)}`;
        if (given.stored === type) return `*(loose_v${type} *)${at(given.address)}`;
        return this.#use(
          wideLoadHelper(given.stored as SampleType, type, this.#set),
          at(given.address),
        );
      case 'broadcast':
        return `(v${type})((vs32){0} + *(loose_s32 *)${at(given.address)})`;
      case 'gather':
        return this.#use(gatherHelper(this.#set), nameOf(given.pointer), nameOf(given.indices));
      // As doubles, they go straight from memory to their lanes.
      case 'loadPairs':
        return `(vs32)(vf64){${given.pointers.map((each) => `*(loose_f64 *)${nameOf(each)}`).join(', ')}}`;
      case 'sumProducts':
        return this.#sumProducts(given.pairs, given.bits);
      case 'convert':
        return `__builtin_convertvector(${nameOf(given.value)}, v${type})`;
      case 'lanes':
        return `{${given.values.join(', ')}}`;
      case 'splat':
        return `(v${type}){0} + (${type})${nameOf(given.value)}`;
      case 'lanewise':
        if (target.type === 'f32') {
          return this.#floatwise(given.operator, given.operands.map(nameOf));
        }
        return this.#lanewise(given.operator, type, given.operands.map(nameOf));
      case 'shiftLeft':
      case 'shiftRight':
        return `${nameOf(given.value)} ${SYMBOLS[given.kind]} ${given.bits}`;
      case 'shiftRightLogical':
        return `(v${type})((v${UNSIGNED[type]})${nameOf(given.value)} >> ${given.bits})`;
      case 'widen':
        return this.#use(
          widenHelper(given.value.type, type, given.half, this.#set),
          nameOf(given.value),
        );
      case 'narrow':
        return this.#narrow(given.a.type, type, nameOf(given.a), nameOf(given.b));
      case 'dot':
        return this.#use(DOT_HELPER, nameOf(given.a), nameOf(given.b));
      case 'shuffle':
        return `SHUFFLE(v${target.type === 'f32' ? 's32' : type}, ${nameOf(given.a)}, ${nameOf(given.b)}, ${given.lanes.join(', ')})`;
    }
  }

  #lanewise(operator: LanewiseOperator, type: SampleType, operands: string[]): string {
    const [a, b, c] = operands;
    if (operator === 'select') return `(${a} & ${b}) | (~${a} & ${c})`;
    if (operator === 'divide') {
      return `__builtin_convertvector(DOUBLES(${a}) / DOUBLES(${b}), vs32)`;
    }
    if (operator in SYMBOLS && operator !== 'mul') {
      return `(v${type})(${a} ${SYMBOLS[operator as keyof typeof SYMBOLS]} ${b})`;
    }
    return this.#use(lanewiseHelper(operator as HelperOperator, type), ...operands);
  }

  #floatwise(operator: LanewiseOperator, operands: string[]): string {
    const [a, b] = operands;
    switch (operator) {
      case 'select':
        return `(vf32)(${this.#lanewise(
          operator,
          's32',
          operands.map((each) => `(vs32)${each}`),
        )})`;
      case 'abs':
        return `(vf32)((vs32)${a} & 0x7fffffff)`;
      case 'min':
      case 'max':
      case 'sqrt':
        return this.#use(floatHelper(operator), ...operands);
      case 'divide':
        return `${a} / ${b}`;
      default:
        return `(vf32)(${a} ${SYMBOLS[operator as keyof typeof SYMBOLS]} ${b})`;
    }
  }

  #narrow(from: SampleType, to: SampleType, a: string, b: string): string {
    const packed = this.#use(narrowHelper(from, to, this.#set), a, b);
    if (this.#set === 'portable') return packed;
    const half = VECTOR_BYTES[this.#set] / 16;
    const order = times(2 * half, (piece) => 2 * (piece % half) + Math.floor(piece / half));
    return `({ vs64 pieces = (vs64)${packed}; (v${to})SHUFFLE(vs64, pieces, pieces, ${order.join(', ')}); })`;
  }

  /** x86 multiplies the even lanes only, so the odd ones are moved there and back. */
  #sumProducts(pairs: readonly Factors[], bits: number): string {
    const sumOf = (product: (a: string, b: string) => string): string =>
      `(${pairs.map(([a, b]) => product(nameOf(a), nameOf(b))).join(' + ')} + ${2 ** (bits - 1)}ll)`;
    if (this.#set === 'portable') {
      return `__builtin_convertvector(${sumOf((a, b) => `LONGS(${a}) * LONGS(${b})`)} >> ${bits}, vs32)`;
    }
    const [even, odd] = [0, 32].map((shift) =>
      sumOf((...factors) => {
        const moved = factors.map((each) => `(vs32)((vu64)${each} >> ${shift})`);
        return `(vu64)${this.#use(EVEN_PRODUCTS_HELPER, ...moved)}`;
      }),
    );
    const count = VECTOR_BYTES[this.#set] / 4;
    const order = times(count, (lane) => lane + count * (lane % 2)).join(', ');
    return `SHUFFLE(vs32, (vs32)(${even} >> ${bits}), (vs32)(${odd} << ${32 - bits}), ${order})`;
  }

  #use(helper: Helper, ...operands: string[]): string {
    this.helpers.set(helper.name, helper);
    return `${helper.name}(${operands.join(', ')})`;
  }
}

/** A library that exports `entry`, and `address_of` for filling tables of pointers. */
export function printC({ functions, vectorBytes }: VectorProgram, set: InstructionSet): string {
  const printer = new Printer(set);
  const bodies = functions.map((each) => printer.function(each, each === functions.at(-1)));
  const helpers = [...printer.helpers.values()].map((helper) => defineHelper(helper, set));
  return `${[preamble(vectorBytes), ...helpers, ...bodies].join('\n\n')}\n`;
}
