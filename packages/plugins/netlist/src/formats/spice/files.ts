import { constants } from 'node:buffer';
import { decodeText, inputError, type Source, type Target } from '@stripline/core/sdk';
import { readContent, writePieces } from '@stripline/plugin-layout/geometry';
import type { Netlist } from '../../kinds/netlist.ts';
import { parseSpice } from './read.ts';
import { spiceLines } from './write.ts';

export async function readSpice(source: Source): Promise<Netlist> {
  const { name } = source;
  const bytes = await readContent(source);
  const most = constants.MAX_STRING_LENGTH;
  if (bytes.length > most) {
    const message = `${name} has ${bytes.length} bytes, and a netlist may have ${most}.`;
    throw inputError('file-too-large', message, 'Export fewer cells, or keep their hierarchy.');
  }
  return parseSpice({ name, text: decodeText(bytes) }, (message) => source.warn(message));
}

export function writeSpice(netlist: Netlist, target: Target): Promise<void> {
  return writePieces(spiceLines(netlist), target);
}
