import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import type { WasmMemory } from '@stripline/core/wasm';
import { type Binary, link, type Linked } from './binary.ts';
import { claimTicket, CONTROL, runTicket } from './tickets.ts';

export interface WorkerSetup {
  readonly thread: number;
  readonly memory: WasmMemory;
  readonly control: Int32Array;
  /** Set to 1 to call this worker to a round. */
  readonly bell: Int32Array;
}

const MOST_LINKED = 64;

const { thread, memory, control, bell } = workerData as WorkerSetup;
const port = parentPort as MessagePort;
const linked = new Map<number, Linked>();
let binary: Binary;

/** A round's binary is posted before its tickets are offered, so it is the latest message. */
function takeMessages(): void {
  for (let posted; (posted = receiveMessageOnPort(port));) binary = posted.message as Binary;
}

function currentCode(): Linked {
  takeMessages();
  if (linked.size > MOST_LINKED) linked.clear();
  const code = linked.get(binary.id) ?? link(binary, memory);
  linked.set(binary.id, code);
  return code;
}

port.postMessage('ready');
for (;;) {
  // This wait has no deadline of its own: the pool ends the thread, and so does the process.
  Atomics.wait(bell, 0, 0);
  Atomics.store(bell, 0, 0);
  takeMessages();
  if (thread >= Atomics.load(control, CONTROL.threads)) continue;
  for (let ticket; (ticket = claimTicket(control)) >= 0;) {
    // The memory may have grown for this round.
    runTicket(control, new DataView(memory.buffer), currentCode, { ticket, thread });
  }
}
