import type { Image } from '@stripline/core/sdk';
import { packBits, type PackedGraph } from '../compiler/pack-bits.ts';
import type { Arena } from './arena.ts';
import { CompiledGraph } from './compiled-graph.ts';

const SAMPLES = 97;
/** The estimates are rough, and a wrong guess about the input wastes the whole packed run. */
const LEAST_GAIN = 1.5;

export interface PackedForm extends PackedGraph {
  readonly compiled: CompiledGraph;
}

/** A guess from a few pixels. The packed run itself checks them all. */
export function looksLikeMask({ type, data }: Image): boolean {
  const step = Math.ceil(data.length / SAMPLES);
  for (let at = 0; at < data.length; at += step) {
    if (data[at] !== 0 && data[at] !== 255) return false;
  }
  return type === 'u8';
}

/** A graph's form for masks, if it has one that is quicker. */
export function packedFormOf(plain: CompiledGraph, arena: Arena): PackedForm | null {
  const packed = packBits(plain.graph);
  const compiled = packed && new CompiledGraph(packed.graph, arena);
  return compiled && LEAST_GAIN * compiled.estimatedMs < plain.estimatedMs
    ? { ...packed, compiled }
    : null;
}
