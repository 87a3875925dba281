import type { Source } from '@stripline/core/sdk';
import { isVideo, isY4m } from './video/signatures.ts';

/** What to do with a file that is not read as an image, where its start gives it away. */
export function advise(source: Source): string | undefined {
  const start = source.head.toString('hex', 0, 4);
  if (/^(fffe5000|feff0050)/.test(start)) return 'It is UTF-16 text. Save it as ASCII or UTF-8.';
  if (!source.isFolder && !isY4m(source) && !isVideo(source)) return undefined;
  return 'To run over its frames, name a folder or a video as the output, such as -o out.y4m.';
}
