// From the names that users give to the boards that they mean.

import { existsSync, statSync } from 'node:fs';
import type { Engine } from '@stripline/core/sdk';
import { type BoardProfile, loadProfile, profileNames } from '@stripline/hdl';
import { knownBoards } from './devices/board-list.ts';

/** A board as the user names it. */
export interface Berth {
  readonly name: string;
  /** A path, or a `serial:` or `usb:` name. A virtual board has its place among those named. */
  readonly port: string;
  /** Set for a virtual board. */
  readonly profile?: BoardProfile;
  /** Set for a virtual board that holds a generated core, and nothing else. */
  readonly core?: Engine;
}

function isVirtual(name: string): boolean {
  return /^sim(:|$)/.test(name);
}

/** `what` is a profile, a board file or the folder of a generated core. */
async function virtualBoard(what: string): Promise<Pick<Berth, 'profile' | 'core'>> {
  const isFolder =
    !profileNames().includes(what) && existsSync(what) && statSync(what).isDirectory();
  if (!isFolder) return { profile: loadProfile(what || undefined) };
  const { loadCore } = await import('@stripline/hdl/generator');
  const { profile, engine } = await loadCore(what);
  return { profile, core: engine };
}

/** The boards that `--board` names, with commas between them. Without it, all the known ones. */
export async function berthsOf(names: string | undefined): Promise<Berth[]> {
  if (names === 'none') return [];
  const asked = names?.split(',').filter(Boolean);
  const known = asked?.every(isVirtual) ? [] : await knownBoards();
  const berthOf = async (name: string, place: number): Promise<Berth> => {
    if (!isVirtual(name)) {
      return { name, port: known.find(({ alias }) => alias === name)?.port ?? name };
    }
    return { name, port: `${name} ${place}`, ...(await virtualBoard(name.slice('sim:'.length))) };
  };
  const berths = await Promise.all((asked ?? known.map(({ alias }) => alias)).map(berthOf));
  return berths.filter(
    ({ port }, place) => berths.findIndex((each) => each.port === port) === place,
  );
}
