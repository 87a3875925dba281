import { inputError } from '@stripline/core/sdk';
import type { Decoded } from '../../conversions/decoded.ts';
import { noSuchPage } from '../faults.ts';
import type { InputFile } from '../input-file.ts';
import type { ImageOptions } from '../options.ts';
import { listPages } from './directory.ts';
import { readPage } from './page.ts';

export async function read(file: InputFile, options: ImageOptions): Promise<Decoded> {
  const pages = listPages(file);
  if (options.page === undefined && pages.length > 1) {
    throw inputError(
      'several-pages',
      `${file.source.name} has ${pages.length} pages, and one image is needed.`,
      `Choose one with --page, from 1 to ${pages.length}.`,
    );
  }
  const { page = 1 } = options;
  if (page > pages.length) throw noSuchPage(file.source, page, pages.length);
  return readPage(pages[page - 1], options);
}
