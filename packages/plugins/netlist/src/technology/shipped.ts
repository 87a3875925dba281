import { readFileSync } from 'node:fs';
import type { TextFile } from '@stripline/core/sdk';

export const SHIPPED_TECHNOLOGIES = ['scmos', 'sky130', 'nangate45'];

export const TECHNOLOGY_CHOICES = `${SHIPPED_TECHNOLOGIES.join(', ')}, or a technology file`;

/** Whether `--tech` is one word, as a shipped technology's name is, and so may be no path. */
export function isBareName(text: string): boolean {
  return /^[\w-]+$/.test(text);
}

/** The shipped technology that `file` names, or else `file` itself. */
export function withShippedText(file: TextFile): TextFile {
  const { name, text } = file;
  if (text !== '' || !SHIPPED_TECHNOLOGIES.includes(name)) return file;
  const path = new URL(`../../assets/technologies/${name}.tech`, import.meta.url);
  return { name, text: readFileSync(path, 'utf8') };
}
