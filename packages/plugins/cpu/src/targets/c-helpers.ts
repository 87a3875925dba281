// The lane operations that C's vector extensions lack, as small inline functions. On x86 each is
// an instruction or two of assembly, since <immintrin.h> alone would triple the compile time.
// Elsewhere each is a loop over the lanes, for the compiler to vectorise.

import { SAMPLE_TYPES, type SampleType } from '@stripline/core/sdk';
import { LANE_TYPES, type LaneType } from '@stripline/core/vector';

export type InstructionSet = 'avx512' | 'avx2' | 'portable';

export const VECTOR_BYTES = { avx512: 64, avx2: 32, portable: 16 } as const;

export interface Helper {
  readonly name: string;
  readonly result: LaneType;
  /** Named `a` and `b`. */
  readonly parameters: readonly string[];
  /** Lane `i` of the result, in portable C. */
  readonly lane: string;
  /** The same for x86: `%0` is the result, and `%1` and `%2` the parameters. */
  readonly assembly?: string;
  /** The assembly reads `%1` from this many bytes of memory. */
  readonly memoryBytes?: number;
  /** The assembly's operands and clobbers, where they are not the usual ones. */
  readonly constraints?: string;
}

const SUFFIXES = { u8: 'b', s16: 'w', u16: 'w', s32: 'd' } as const;

const isSigned = (type: SampleType): boolean => SAMPLE_TYPES[type].min < 0;
const vectorOf = (type: SampleType): string => `v${type}`;

function clamped(value: string, type: SampleType): string {
  const { min, max } = SAMPLE_TYPES[type];
  return `(${value}) < ${min} ? ${min} : (${value}) > ${max} ? ${max} : (${value})`;
}

function extension(from: SampleType, to: SampleType): string {
  return `vpmov${isSigned(from) ? 's' : 'z'}x${SUFFIXES[from]}${SUFFIXES[to]}`;
}

export type HelperOperator =
  | 'min'
  | 'max'
  | 'addSaturate'
  | 'subSaturate'
  | 'mul'
  | 'mulHigh'
  | 'mulRound'
  | 'average'
  | 'abs'
  | 'sqrt';

export function lanewiseHelper(operator: HelperOperator, type: SampleType): Helper {
  const suffix = SUFFIXES[type];
  const [sign, saturation] = isSigned(type) ? ['s', 's'] : ['u', 'us'];
  const forms: Record<HelperOperator, [lane: string, mnemonic?: string]> = {
    min: ['a[i] < b[i] ? a[i] : b[i]', `vpmin${sign}${suffix}`],
    max: ['a[i] > b[i] ? a[i] : b[i]', `vpmax${sign}${suffix}`],
    addSaturate: [clamped('a[i] + b[i]', type), `vpadd${saturation}${suffix}`],
    subSaturate: [clamped('a[i] - b[i]', type), `vpsub${saturation}${suffix}`],
    // Left to itself, a compiler turns one multiplication by a constant into three shifts and sums.
    mul: ['(unsigned)a[i] * b[i]', `vpmull${suffix}`],
    mulHigh: ['((unsigned)a[i] * b[i]) >> 16', 'vpmulhuw'],
    mulRound: ['(a[i] * b[i] + 0x4000) >> 15', 'vpmulhrsw'],
    average: ['(a[i] + b[i] + 1) >> 1', `vpavg${suffix}`],
    abs: ['a[i] < 0 ? -a[i] : a[i]', `vpabs${suffix}`],
    sqrt: ['(s32)__builtin_sqrt(a[i])'],
  };
  const [lane, mnemonic] = forms[operator];
  const isUnary = operator === 'abs' || operator === 'sqrt';
  return {
    name: `${operator}_${type}`,
    result: type,
    parameters: isUnary ? [vectorOf(type)] : [vectorOf(type), vectorOf(type)],
    lane,
    assembly: mnemonic && `${mnemonic} ${isUnary ? '' : '%2, '}%1, %0`,
    constraints: isUnary ? undefined : '"=v"(r) : "v"(a), OR_MEMORY(b)',
  };
}

export function floatHelper(operator: 'min' | 'max' | 'sqrt'): Helper {
  const [lane, assembly] = {
    min: ['b[i] < a[i] ? b[i] : a[i]', 'vminps %1, %2, %0'],
    max: ['a[i] < b[i] ? b[i] : a[i]', 'vmaxps %1, %2, %0'],
    sqrt: ['__builtin_sqrtf(a[i])', 'vsqrtps %1, %0'],
  }[operator];
  const parameters = operator === 'sqrt' ? ['vf32'] : ['vf32', 'vf32'];
  return { name: `${operator}_f32`, result: 'f32', parameters, lane, assembly };
}

export function wideLoadHelper(from: SampleType, to: SampleType, set: InstructionSet): Helper {
  return {
    name: `load_${from}_as_${to}`,
    result: to,
    parameters: ['const u8 *'],
    lane: `((const loose_${from} *)a)[i]`,
    assembly: `${extension(from, to)} %1, %0`,
    memoryBytes: (VECTOR_BYTES[set] / SAMPLE_TYPES[to].bytes) * SAMPLE_TYPES[from].bytes,
  };
}

export function widenHelper(
  from: SampleType,
  to: SampleType,
  half: 0 | 1,
  set: InstructionSet,
): Helper {
  const [lower, extract] = set === 'avx512' ? ['t', 'vextracti64x4'] : ['x', 'vextracti128'];
  const extend = `${extension(from, to)} %${lower}${half ? 0 : 1}, %0`;
  return {
    name: `widen_${half ? 'high' : 'low'}_${from}_to_${to}`,
    result: to,
    parameters: [vectorOf(from)],
    lane: `a[i + ${(half * VECTOR_BYTES[set]) / SAMPLE_TYPES[to].bytes}]`,
    assembly: half ? `${extract} $1, %1, %${lower}0; ${extend}` : extend,
  };
}

/** x86 packs within each 16 bytes, and the caller must put the 8-byte pieces back in order. */
export function narrowHelper(from: SampleType, to: SampleType, set: InstructionSet): Helper {
  const half = VECTOR_BYTES[set] / SAMPLE_TYPES[from].bytes;
  return {
    name: `narrow_to_${to}`,
    result: to,
    parameters: [vectorOf(from), vectorOf(from)],
    lane: clamped(`i < ${half} ? a[i % ${half}] : b[i % ${half}]`, to),
    assembly: `vpack${isSigned(to) ? 'ss' : 'us'}${SUFFIXES[from]}${SUFFIXES[to]} %2, %1, %0`,
  };
}

export const DOT_HELPER: Helper = {
  name: 'dot',
  result: 's32',
  parameters: ['vs16', 'vs16'],
  lane: 'a[2 * i] * b[2 * i] + a[2 * i + 1] * b[2 * i + 1]',
  assembly: 'vpmaddwd %2, %1, %0',
};

/** The 64-bit products of the even lanes. */
export const EVEN_PRODUCTS_HELPER: Helper = {
  name: 'even_products',
  result: 's32',
  parameters: ['vs32', 'vs32'],
  lane: '(s64)a[i & ~1] * b[i & ~1] >> 32 * (i & 1)',
  assembly: 'vpmuldq %2, %1, %0',
};

/** The instruction uses up its mask, and waits for its target's old value unless that is cleared. */
export function gatherHelper(set: InstructionSet): Helper {
  const [assembly, mask] =
    set === 'avx512'
      ? ['kxnorw %%k0, %%k0, %%k1; vpxord %0, %0, %0; vpgatherdd (%1,%2,4), %0%{%%k1%}', 'k1']
      : [
          'vpcmpeqd %%ymm15, %%ymm15, %%ymm15; vpxor %0, %0, %0; vpgatherdd %%ymm15, (%1,%2,4), %0',
          'xmm15',
        ];
  const register = set === 'avx512' ? 'v' : 'x';
  return {
    name: 'gather',
    result: 's32',
    parameters: ['const u8 *', 'vs32'],
    lane: '((const loose_s32 *)a)[b[i]]',
    assembly,
    constraints: `"=&${register}"(r) : "r"(a), "${register}"(b) : "${mask}", "memory"`,
  };
}

export function defineHelper(helper: Helper, set: InstructionSet): string {
  const { name, result, parameters, lane, assembly, memoryBytes, constraints } = helper;
  const names = ['a', 'b'].slice(0, parameters.length);
  const inputs = memoryBytes
    ? `"m"(*(const u8 (*)[${memoryBytes}])a)`
    : names.map((each) => `"v"(${each})`).join(', ');
  const body =
    assembly && set !== 'portable'
      ? `__asm__("${assembly}" : ${constraints ?? `"=v"(r) : ${inputs}`});`
      : `for (int i = 0; i < ${VECTOR_BYTES[set] / LANE_TYPES[result].bytes}; i++) r[i] = ${lane};`;
  const list = parameters.map((type, index) => `${type} ${names[index]}`).join(', ');
  return `INLINE v${result} ${name}(${list}) {\n  v${result} r;\n  ${body}\n  return r;\n}`;
}
