import { writeFile } from 'node:fs/promises';
import { decodeText, defineFormat, type Source, textFormat, textKind } from '@stripline/core/sdk';
import { headOf } from '@stripline/plugin-layout';
import { netlistKind } from '../kinds/netlist.ts';

const SPICE_EXTENSIONS = ['.spice', '.sp', '.spi', '.cir', '.cdl'];

function isNamedAsSpice({ name }: Source): boolean {
  return SPICE_EXTENSIONS.some((extension) => name.toLowerCase().endsWith(extension));
}

/** SPICE has no signature, and its first line may be any title. */
function isSpice(source: Source): boolean {
  const head = decodeText(headOf(source));
  if (source.isFolder || head.includes('\0')) return false;
  if (/^\s*\*/.test(head) || /^[ \t]*\.(subckt|ends)\b/im.test(head)) return true;
  return isNamedAsSpice(source);
}

export const formats = [
  defineFormat({
    name: 'spice',
    kind: netlistKind,
    extensions: SPICE_EXTENSIONS,
    recognises: isSpice,
    // Sizes are rounded, and a netlist takes the name of its file.
    isLossy: true,
    advise: (source) =>
      isNamedAsSpice(source)
        ? 'Give SPICE or CDL as plain text, with no NUL character.'
        : undefined,
    read: async (source) => (await import('./spice/files.ts')).readSpice(source),
    write: async (netlist, target) =>
      (await import('./spice/files.ts')).writeSpice(netlist, target),
  }),
  textFormat,
  defineFormat({
    name: 'text',
    kind: textKind,
    extensions: ['.txt', '.rules', '.tech'],
    write: ({ text }, { path }) => writeFile(path, text),
  }),
];
