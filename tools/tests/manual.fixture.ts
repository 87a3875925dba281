// A reader of the manual, who types what it says into a shell.

import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { tokensOf, unquoted } from '@stripline/core/flags';
import { ENTRY, ROOT, shellIn } from './product.fixture.ts';

const BLOCK = /^(?<indent> *)```(?<language>\w+) ?(?<name>.*)\n(?<text>[^]*?)^ *```$/gm;

/**
 * A page's code, in order. `sh` is run, unless it is marked `not-run`. Any other language that is
 * followed by a name is saved as that file.
 */
export function stepsOf(page) {
  return [...readFileSync(join(ROOT, page), 'utf8').matchAll(BLOCK)].flatMap(({ groups }) => {
    const { indent, language, name } = groups;
    const text = groups.text.replaceAll(new RegExp(`^${indent}`, 'gm'), '');
    if (language === 'sh') return name === 'not-run' ? [] : { text };
    return name ? { name, text } : [];
  });
}

/** A page's first block in a language, after `heading` if one is given. */
export function blockOf(page, language, heading = '') {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const blocks = [...text.slice(text.indexOf(heading)).matchAll(BLOCK)];
  return blocks.find(({ groups }) => groups.language === language).groups.text.trimEnd();
}

/** The arguments of each `stripline` line in a page's first block of shell. */
export function commandsOf(page) {
  return blockOf(page, 'sh')
    .split('\n')
    .map((line) => tokensOf(line).slice(1).map(unquoted));
}

/** An empty project, with this checkout installed above it. */
export function readerIn(folder) {
  const [bin, work, modules] = ['bin', 'work', 'node_modules'].map((name) => join(folder, name));
  for (const each of [bin, work, modules]) mkdirSync(each, { recursive: true });
  symlinkSync(ENTRY, join(bin, 'stripline'));
  symlinkSync(ROOT, join(modules, 'stripline'));
  writeFileSync(join(work, 'package.json'), '{ "private": true }');
  const env = {
    ...process.env,
    PATH: bin + delimiter + process.env.PATH,
    STRIPLINE_HOME: join(folder, 'home'),
  };
  const { shell, json } = shellIn(work, env);

  /** Returns all that was printed. */
  async function follow(steps, edit = (text) => text) {
    let printed = '';
    for (const { name, text } of steps) {
      if (name) writeFileSync(join(work, name), text);
      else printed += await shell(edit(text));
    }
    return printed;
  }
  return { work, shell, json, follow };
}
