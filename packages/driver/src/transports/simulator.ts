import type { Engine } from '@stripline/core/sdk';
import { type BoardProfile, overlayDesign, startVirtualBoard } from '@stripline/hdl';
import type { Connect } from './transport.ts';

/** Connects to a new virtual board. */
export function simulator(
  profile: BoardProfile,
  engines: readonly Engine[],
  onCompiling?: () => void,
): Connect {
  return (listener) =>
    startVirtualBoard(overlayDesign(profile, engines), {
      onData: (bytes) => listener.onData(bytes),
      onExit: () => listener.onEnd(),
      onCompiling,
    });
}
