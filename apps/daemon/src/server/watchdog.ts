// A thread that ends a child whose daemon has died, even if an operation never lets go of the child.

import { workerData } from 'node:worker_threads';

const POLL_MS = 500;

setInterval(() => {
  if (process.ppid !== workerData) process.kill(process.pid, 'SIGKILL');
}, POLL_MS);
