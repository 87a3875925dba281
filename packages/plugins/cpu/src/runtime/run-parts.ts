// Runs a kernel's own vector program. Each part is a ticket, so the parts share the threads as a
// graph's strips do.

import { bytesOf, times, type VectorCall } from '@stripline/core/sdk';
import { defineProgram, type ProgramSource } from '@stripline/core/vector';
import { POINTER_BYTES, REGIONS } from '../compiler/commands.ts';
import type { Arena } from './arena.ts';
import type { Binary } from './binary.ts';
import type { Pool, Ticket } from './pool.ts';
import { writePointer } from './tickets.ts';

export interface PartsRun {
  readonly binary: Binary;
  readonly call: VectorCall;
  readonly threads: number;
}

/** Gives a program the entry that tickets call. It reads the old entry's arguments from a table. */
export function ticketed(build: ProgramSource): ProgramSource {
  return defineProgram((program) => {
    program.functions.push(...build(program.vectorBytes).functions);
    const [entry] = program.functions.slice(-1);
    program.function((code) => {
      const table = code.parameter('pointer');
      code.parameter('pointer');
      code.parameter('int');
      const values = entry.parameters.map(({ type }, index) =>
        type === 'pointer'
          ? code.loadPointer(table, index * POINTER_BYTES)
          : code.loadInt('s32', table, index * POINTER_BYTES),
      );
      code.call(entry, ...values);
    });
  });
}

export function runParts(arena: Arena, pool: Pool, { binary, call, threads }: PartsRun): void {
  const { inputs, outputs, numbers, scratchBytes, parts = 1 } = call;
  const { addressOf } = arena.link(binary);
  arena.clear();
  const pointers = [...inputs, ...outputs].map(
    (data) => addressOf?.(data) ?? arena.offsetOf(data) ?? arena.add(bytesOf(data)),
  );
  const tickets = times(parts, (part): Ticket => {
    const values = [...pointers, ...(scratchBytes === undefined ? [] : [0]), ...numbers, part];
    const table = arena.allocate((values.length + 1) * POINTER_BYTES);
    values.forEach((value, index) =>
      writePointer(arena.view, table + index * POINTER_BYTES, value),
    );
    // The thread that claims the ticket fills in its scratch, if only in the spare last slot.
    const scratchSlot = scratchBytes === undefined ? values.length : pointers.length;
    return [table, table + (scratchSlot - REGIONS.scratch) * POINTER_BYTES, 0];
  });
  pool.run(binary, tickets, scratchBytes ?? 0, threads);
  if (addressOf) return;
  outputs.forEach((data, index) => {
    const isCopy = arena.offsetOf(data) === undefined;
    if (isCopy) arena.read(pointers[inputs.length + index], bytesOf(data));
  });
}
