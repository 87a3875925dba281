import type { Engine } from '@stripline/core/sdk';
import { Bench, Rack } from '@stripline/driver';
import { borrowPort } from '../control/borrow-port.ts';
import { daemonStatus } from '../control/lifecycle.ts';

/** With a daemon running, the bench commands borrow its boards, and so wait for its jobs. */
export async function openBench(engines: readonly Engine[]): Promise<Bench> {
  const { running } = await daemonStatus();
  return new Bench(new Rack(running ? borrowPort : undefined), engines);
}
