// The entry of a daemon that runs in the background.

import { runDaemon } from './daemon.ts';

await runDaemon();
