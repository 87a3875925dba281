import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { readError } from '@stripline/core/files';
import { type Engine, type EngineTarget, inputError } from '@stripline/core/sdk';
import { pinParameters } from '../flow/board-top.ts';
import type { BoardProfile } from '../flow/profile.ts';
import { hashName, type OverlayDescription } from './description.ts';
import { shapeOn, verilogParameters } from './engine-shape.ts';
import { ECHO_SLOT, LINK_TABLE, PROTOCOL_VERSION } from './link.ts';
import { overlayModule } from './overlay-module.ts';
import { type Design, registerHeader, type SourceFiles } from './verilog-text.ts';

const MOST_ENGINES = ECHO_SLOT;

function readSource(url: URL): [name: string, text: string] {
  try {
    return [posix.basename(url.pathname), readFileSync(url, 'utf8')];
  } catch (error) {
    throw readError(url.pathname, error);
  }
}

/** The Verilog in one folder of this package's assets. */
export function assetSources(folder: string): SourceFiles {
  const base = new URL(`../../assets/${folder}/`, import.meta.url);
  return Object.fromEntries(readdirSync(base).map((name) => readSource(new URL(name, base))));
}

function engineSources({ name, sources, registers }: Engine): SourceFiles {
  const header = `${name.replaceAll('-', '_')}_registers.vh`;
  return { ...Object.fromEntries(sources.map(readSource)), [header]: registerHeader(registers) };
}

function mergeSources(groups: readonly SourceFiles[]): SourceFiles {
  const merged: Record<string, string> = {};
  for (const [name, text] of groups.flatMap((group) => Object.entries(group))) {
    if ((merged[name] ??= text) === text) continue;
    const message = `Two parts of the overlay have a file named ${name}.`;
    throw inputError('name-taken', message, "Start each of an engine's file names with its own.");
  }
  return merged;
}

/** Looks engines up by name. */
export function chooseEngines(known: readonly Engine[], names: readonly string[]): Engine[] {
  if (names.length === 0 || names.length > MOST_ENGINES) {
    const message = `An overlay holds 1 to ${MOST_ENGINES} engines, not ${names.length}.`;
    throw inputError('bad-option', message, 'Change --engines.');
  }
  return [...new Set(names)].map((name) => {
    const engine = known.find((each) => each.name === name);
    if (engine) return engine;
    const hint = `Choose from ${known.map((each) => each.name).join(', ')}.`;
    throw inputError('unknown-engine', `There is no engine "${name}".`, hint);
  });
}

/** What an overlay built from these will say in its handshake. */
export function describeOverlay(
  profile: BoardProfile,
  engines: readonly Engine[],
): OverlayDescription {
  return {
    version: PROTOCOL_VERSION,
    bufferBytes: profile.link.bufferBytes,
    clockHz: Math.round(profile.clockMhz * 1e6),
    topBaud: profile.link.kind === 'uart' ? profile.link.topBaud : 0,
    profileHash: hashName(profile.name),
    engines: engines.map((engine) => ({
      nameHash: hashName(engine.name),
      parameters: Object.values(shapeOn(engine, profile.chip)),
    })),
  };
}

/** One engine, with no shell. */
export function engineDesign(engine: Engine, target: EngineTarget): Design {
  const files = mergeSources([assetSources('blocks'), engineSources(engine)]);
  return { top: engine.module, parameters: verilogParameters(engine, target), files };
}

/** The shell and the engines, cut at the link's byte stream. */
export function overlayDesign(profile: BoardProfile, engines: readonly Engine[]): Design {
  const description = describeOverlay(profile, engines);
  const generated = {
    'link_registers.vh': registerHeader(LINK_TABLE),
    'overlay.v': overlayModule(engines, profile.chip, description),
  };
  const parts = [assetSources('blocks'), assetSources('shell'), generated];
  return { top: 'overlay', files: mergeSources([...parts, ...engines.map(engineSources)]) };
}

/** The overlay behind its link's pins: all of a board but its clock source. */
export function pinDesign(profile: BoardProfile, engines: readonly Engine[]): Design {
  const { files } = overlayDesign(profile, engines);
  const { kind } = profile.link;
  return {
    top: `${kind}_overlay`,
    parameters: pinParameters(profile),
    files: mergeSources([files, assetSources(kind)]),
  };
}
